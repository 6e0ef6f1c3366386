import type { Chunks } from '../../bytes/content.ts';
import { isS3Address } from '../../s3/address.ts';
import type { Library } from '../../storage/library.ts';
import type { ArchiveFile } from '../layout.ts';
import { localTarget } from './local-target.ts';

/**
 * Where an export goes. Each method writes all of it durably or leaves nothing, which includes when its source throws,
 * and fails with the code `exists` rather than overwrite.
 */
export interface Target {
  writeFile(chunks: Chunks): Promise<void>;
  writeFolder(files: AsyncIterable<ArchiveFile>): Promise<void>;
}

export async function targetAt(destination: string, library: Library, signal?: AbortSignal): Promise<Target> {
  if (isS3Address(destination)) return (await import('./s3-target.ts')).s3Target(destination, signal);
  return localTarget(destination, library.root);
}
