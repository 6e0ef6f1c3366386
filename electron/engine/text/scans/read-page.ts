import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { codeOf } from '../../../contract/failure.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import type { PageReading } from '../../catalogue/scans/queue.ts';
import { readShippedFile } from '../../locations.ts';
import { log } from '../../log.ts';
import { codesOf, type LanguageFile } from './languages.ts';
import { DAMAGED, PageNotRead, pagePicture } from './page-picture.ts';
import type { Program } from './program.ts';
import { readWords } from './read-words.ts';
import { Tesseract, UnusableLanguage } from './tesseract.ts';

export interface PageRequest {
  program: Program;
  languages: LanguageFile[];
  /** Without one, the languages are only tried. */
  source?: { path: string; page: number };
}

export type PageResult =
  | ({ outcome: 'done' } & PageReading)
  | { outcome: 'bad-language'; code: string }
  /** The disk failed or the file is busy, which says nothing against the page. */
  | { outcome: 'unavailable' };

let loaded: { codes: string; tesseract: Tesseract } | undefined;

/** Throws only if Tesseract itself has crashed, after which its memory cannot be trusted. */
export async function readPage({ program, languages, source }: PageRequest): Promise<PageResult> {
  try {
    const tesseract = await tesseractFor(program, languages);
    if (!source) return { outcome: 'done', text: '' };
    const picture = await withFileContent(source.path, (content) => pagePicture(content, source.page, tesseract));
    return { outcome: 'done', ...readWords(tesseract, picture) };
  } catch (error) {
    if (error instanceof UnusableLanguage) return { outcome: 'bad-language', code: error.message };
    if (error instanceof WebAssembly.RuntimeError) throw error;
    log('reading a scanned page failed', error);
    if (/^(E[A-Z]+|source-changed)$/.test(codeOf(error))) return { outcome: 'unavailable' };
    return { outcome: 'done', text: '', problem: error instanceof PageNotRead ? error.message : DAMAGED };
  }
}

async function tesseractFor(program: Program, languages: LanguageFile[]): Promise<Tesseract> {
  const codes = codesOf(languages);
  if (loaded?.codes === codes) return loaded.tesseract;
  const files = new Map<string, Uint8Array>();
  for (const language of languages) files.set(language.code, await bytesOf(language));
  // The shipped languages read narrowed letters as well. An added one may have a script that needs its full width.
  const narrows = languages.every(({ path }) => path === undefined);
  loaded = { codes, tesseract: await Tesseract.load(program, files, narrows) };
  return loaded.tesseract;
}

async function bytesOf({ code, path }: LanguageFile): Promise<Buffer> {
  try {
    const bytes = path ? await readFile(path) : readShippedFile(`ocr/${code}.traineddata.gz`);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
  } catch (cause) {
    throw new UnusableLanguage(code, { cause });
  }
}
