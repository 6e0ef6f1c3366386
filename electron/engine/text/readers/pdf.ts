import { getResolvedPDFJS } from 'unpdf';
import type { PDFDataRangeTransport, PDFPageProxy } from 'unpdf/pdfjs';
import type { Content } from '../../bytes/content.ts';
import { logged } from '../../log.ts';
import type { TextReader, TextSink } from '../text-sink.ts';
import { PasswordNeeded } from '../text-sink.ts';

type TextContent = Awaited<ReturnType<PDFPageProxy['getTextContent']>>;

interface Annotation {
  subtype: string;
  fieldType?: string;
  fieldValue?: unknown;
  contentsObj?: { str: string };
}

const WORD_BROKEN_AT_LINE_END = /(?<=\p{L})[-\u00ad\u2010]\n(?=\p{Ll})/gu;

// PDF.js needs this method of iterators to read by ranges. Node 20 lacks it, and unpdf does not fill it in.
Object.getPrototypeOf(Object.getPrototypeOf([].values())).find ??= function <T>(
  this: Iterable<T>,
  test: (value: T) => boolean,
): T | undefined {
  return [...this].find(test);
};

/** Chinese, Japanese and Korean fonts often only name the table that turns their codes into characters. */
class BundledCharacterMaps {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    return (await import('./pdf-character-maps.ts')).characterMap(filename);
  }
}

export const readPdf: TextReader = async ({ content }, sink) => {
  const { getDocument, VerbosityLevel } = await getResolvedPDFJS();
  const disk = new AbortController();
  const task = getDocument({
    range: await rangesOf(content, (error) => {
      disk.abort(error);
      void task.destroy();
    }),
    disableAutoFetch: true,
    disableStream: true,
    disableFontFace: true,
    useSystemFonts: true,
    useWorkerFetch: false,
    BinaryDataFactory: BundledCharacterMaps,
    verbosity: VerbosityLevel.ERRORS,
  });
  try {
    const document = await task.promise;
    for (let number = 1; number <= document.numPages; number += 1) {
      // One damaged page does not hide the others.
      const page = await document.getPage(number).catch(logged('reading a PDF page failed'));
      if (page) await readPage(page, sink);
      sink.checkTime();
    }
  } catch (error) {
    throw error instanceof Error && error.name === 'PasswordException' ? new PasswordNeeded() : error;
  } finally {
    await task.destroy();
    disk.signal.throwIfAborted();
  }
};

/** Lets PDF.js read only what it needs, which in a scan is very little. */
async function rangesOf(content: Content, onError: (error: unknown) => void): Promise<PDFDataRangeTransport> {
  const ranges = new (await getResolvedPDFJS()).PDFDataRangeTransport(content.size, null);
  ranges.requestDataRange = (start, end) => {
    content
      .read(start, end - start)
      .then((bytes) => ranges.onDataRange(start, new Uint8Array(bytes)))
      .catch(onError);
  };
  return ranges;
}

async function readPage(page: PDFPageProxy, sink: TextSink): Promise<void> {
  const stream: ReadableStreamDefaultReader<TextContent> = page.streamTextContent().getReader();
  const next = (): Promise<TextContent | undefined> =>
    stream.read().then(
      ({ value }) => value,
      () => undefined,
    );
  for (let content = await next(); content; content = await next()) {
    const pieces = content.items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : ''));
    sink.write(pieces.join('').replace(WORD_BROKEN_AT_LINE_END, ''));
    sink.checkTime();
  }
  const annotations: Annotation[] = await page.getAnnotations().catch(() => []);
  for (const { subtype, fieldType, fieldValue, contentsObj } of annotations) {
    const text = fieldType === 'Tx' || fieldType === 'Ch' ? fieldValue : contentsObj?.str;
    if (text && subtype !== 'Link') sink.write(`\n${text}`);
  }
  sink.write('\n\n');
  page.cleanup();
}
