import { readFileSync, statSync } from 'node:fs';
import { codeOf } from '../../contract/failure.ts';
import { bufferContent, CHUNK_BYTES, type Content } from '../bytes/content.ts';
import { withFileContent } from '../bytes/file-content.ts';
import { type TextWords, wordsOfText } from '../catalogue/search/words.ts';
import { log } from '../log.ts';
import type { TextFile, TextReader } from './text-sink.ts';
import { PasswordNeeded, TextLimitPassed, type TextLimits, TextSink } from './text-sink.ts';

interface Found {
  words: TextWords;
  /** Absent if there are none. */
  scannedPages?: number[];
}

export type TextResult =
  | ({ outcome: 'read' | 'password-needed' } & Found)
  | ({ outcome: 'limit-passed'; limit: string } & Found)
  /** The disk failed or the file is busy, which says nothing against the file. */
  | { outcome: 'unavailable' };

const HEAD_BYTES = 1024;

// By content alone: a .doc or an .xls is often RTF or HTML.
const READERS: [signature: RegExp, load: () => Promise<TextReader>][] = [
  [/^PK[^\t-~]{2}/, async () => (await import('./readers/zipped-document.ts')).readZippedDocument],
  [/^\xd0\xcf.\xe0/, async () => (await import('./readers/compound-document.ts')).readCompoundDocument],
  [/^(\xef\xbb\xbf)?\s*\{\\rtf/, async () => (await import('./readers/rtf.ts')).readRtfDocument],
  [/^(\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*)/, async () => (await import('./readers/picture.ts')).readPicture],
  [/(^|[\r\n\xbf])\s*%PDF-\d/, async () => (await import('./readers/pdf.ts')).readPdf],
];

/** A damaged file gives the text that came before the damage. */
export async function readText(file: TextFile, limits: TextLimits): Promise<TextResult> {
  const sink = new TextSink(limits);
  try {
    await withContentAt(file.path, (content) => readInto(sink, file, content));
  } catch (error) {
    if (error instanceof TextLimitPassed) {
      return { outcome: 'limit-passed', ...foundIn(sink), limit: error.message };
    }
    if (error instanceof PasswordNeeded) return { outcome: 'password-needed', words: wordsOfText('') };
    log('reading text failed', error);
    if (/^E[A-Z]+$/.test(codeOf(error))) return { outcome: 'unavailable' };
  }
  return { outcome: 'read', ...foundIn(sink) };
}

/** A small file is read in one go, since each trip through the thread pool takes longer than reading it. */
function withContentAt(path: string, use: (content: Content) => Promise<void>): Promise<void> {
  const stats = statSync(path);
  const isSmall = stats.isFile() && stats.size <= CHUNK_BYTES;
  return isSmall ? use(bufferContent(readFileSync(path))) : withFileContent(path, use);
}

function foundIn({ text, spellings, scannedPages }: TextSink): Found {
  return { words: wordsOfText(text.toString(), spellings), ...(scannedPages.length > 0 && { scannedPages }) };
}

async function readInto(sink: TextSink, file: TextFile, content: Content): Promise<void> {
  const head = (await content.read(0, HEAD_BYTES)).toString('latin1');
  const load = READERS.find(([signature]) => signature.test(head))?.[1];
  const read = load ? await load() : (await import('./readers/plain-text.ts')).readPlainText;
  await read({ ...file, content }, sink);
}
