import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Content } from '../bytes/content.ts';
import type { WriteOptions } from '../bytes/write-chunks.ts';
import { markAsDownloaded } from '../storage/file-marks.ts';
import { writeNewFile } from '../storage/new-file.ts';

/** Writes one ordinary file outside the library, under the first of its names that is free. Gives its path. */
export async function writeCopy(
  folder: string,
  nextName: () => string,
  content: Content,
  options: WriteOptions = {},
): Promise<string> {
  for (;;) {
    const path = join(folder, nextName());
    if (existsSync(path)) continue;
    try {
      await writeNewFile(path, content.chunks(), options, (_, draft) => markAsDownloaded([draft]));
      return path;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}
