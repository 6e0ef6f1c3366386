import type { Chunks, OpenContent } from '../../bytes/content.ts';
import { isS3Address } from '../../s3/address.ts';
import { localSource } from './local-source.ts';

/** Where an archive comes from: one file, which is a ZIP and may be encrypted, or all the files below a folder. */
export type Source = { file: OpenContent } | { files: AsyncIterable<SourceFile> };

export interface SourceFile {
  /** Relative to the folder or the ZIP, with `/`. It is only ever compared, never opened or written to. */
  path: string;
  size: number;
  chunks(): Chunks;
}

export async function sourceAt(location: string, signal?: AbortSignal): Promise<Source> {
  if (isS3Address(location)) return (await import('./s3-source.ts')).s3Source(location, signal);
  return localSource(location);
}
