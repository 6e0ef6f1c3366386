import { createHash } from 'node:crypto';
import type { Chunks } from './content.ts';

export async function sha256Of(bytes: Buffer | Chunks): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of Buffer.isBuffer(bytes) ? [bytes] : bytes) hash.update(chunk);
  return hash.digest('hex');
}
