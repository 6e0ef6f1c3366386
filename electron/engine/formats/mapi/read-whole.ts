import type { Content } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';

export const TOO_LARGE = `it is over the limit of ${LIMITS.messageBytesInMemory / 2 ** 20} MiB for one message`;

export async function readWhole(content: Content): Promise<Buffer> {
  if (content.size > LIMITS.messageBytesInMemory) throw new Error(TOO_LARGE);
  return content.read(0, content.size);
}
