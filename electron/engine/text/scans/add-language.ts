import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf, IntrayError } from '../../../contract/failure.ts';
import { openFileContent } from '../../bytes/file-content.ts';
import { LANGUAGES_FOLDER } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import { writeNewFile } from '../../storage/new-file.ts';
import { readError } from '../../system-errors.ts';
import { LANGUAGE_FILE } from './languages.ts';
import { ScanThread } from './scan-thread.ts';

const WHERE_FROM = "Take one from Tesseract's tessdata_fast collection, such as pol.traineddata.";

/** Copies a language file into the library, once Tesseract has read with it. Gives its code. */
export async function addLanguage(library: Library, source: string): Promise<string> {
  const name = basename(source);
  const code = LANGUAGE_FILE.exec(name)?.[1];
  if (!code) throw new IntrayError('refused', `${source} is not named as a language file is. ${WHERE_FROM}`);
  const content = await openFileContent(source).catch((error) => {
    throw readError(error, source);
  });
  const folder = library.absolute(LANGUAGES_FOLDER);
  const thread = new ScanThread();
  try {
    await mkdir(folder, { recursive: true });
    await writeNewFile(join(folder, name), content.chunks(), {}, async (_, path) => {
      const { outcome } = await thread.read({ languages: [{ code, path }] });
      if (outcome !== 'done') throw new IntrayError('damaged', `OCR cannot read with ${source}. ${WHERE_FROM}`);
    });
    return code;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    throw new IntrayError('exists', `${name} has been added already. To replace it, first delete it from ${folder}.`);
  } finally {
    await Promise.all([thread.stop(), content.close()]);
  }
}
