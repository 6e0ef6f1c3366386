import { createHash } from 'node:crypto';
import type { Chunks } from './content.ts';
import { withFileContent } from './file-content.ts';
import type { Digest } from './write-chunks.ts';

export async function sha256Of(bytes: Buffer | Chunks): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of Buffer.isBuffer(bytes) ? [bytes] : bytes) hash.update(chunk);
  return hash.digest('hex');
}

export function digestOfFile(path: string): Promise<Digest> {
  return withFileContent(path, async (content) => ({ size: content.size, sha256: await sha256Of(content.chunks()) }));
}
