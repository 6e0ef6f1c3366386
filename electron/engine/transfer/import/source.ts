import type { Chunks, OpenContent } from '../../bytes/content.ts';
import { localSource } from './local-source.ts';

/** Where an archive comes from: one file, which is a ZIP and may be encrypted, or all the files below a folder. */
export type Source = { file: OpenContent } | { files: AsyncIterable<SourceFile> };

export interface SourceFile {
  /** Relative to the folder or the ZIP, with `/`. It is only ever compared, never opened or written to. */
  path: string;
  size: number;
  chunks(): Chunks;
}

export function sourceAt(location: string): Promise<Source> {
  return localSource(location);
}
