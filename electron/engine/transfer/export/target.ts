import type { Chunks } from '../../bytes/content.ts';
import type { Library } from '../../library/library.ts';
import type { ArchiveFile } from '../archive/layout.ts';
import { localTarget } from './local-target.ts';

/**
 * Where an export goes. Each method writes all of it durably or leaves nothing, which includes when its source throws,
 * and fails with the code `exists` rather than overwrite.
 */
export interface Target {
  writeFile(chunks: Chunks): Promise<void>;
  writeFolder(files: AsyncIterable<ArchiveFile>): Promise<void>;
}

export async function targetAt(destination: string, library: Library): Promise<Target> {
  return localTarget(destination, library.root);
}
