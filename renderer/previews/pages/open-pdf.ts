import { getDocument, type PDFPageProxy, PDFWorker, PixelsPerInch } from 'pdfjs-dist';
import workerUrl from 'pdfjs-dist/build/pdf.worker.min.mjs?url';
import type { Item } from '../../../electron/contract/item.ts';
import { type Size, Unreadable } from '../../readers/calls.ts';
import { bytesOf, withinTimeLimit } from '../reader.ts';
import { MOST_PAGES, type Pages, type PageText } from './pages.ts';
import { layText, NO_TEXT, textOf, viewportOf } from './pdf-text.ts';

/** Time for a worker that is well to let go of its fonts. */
const CLOSING_MS = 1000;
/** For a page that cannot be read. */
const A4 = { width: 794, height: 1123 };

/** Character maps for East Asian text, and the two standard fonts that no system font can stand in for. */
const RESOURCE_URLS = import.meta.glob<string>(
  [
    '../../../node_modules/pdfjs-dist/cmaps/*.bcmap',
    '../../../node_modules/pdfjs-dist/standard_fonts/Foxit{Symbol,Dingbats}.pfb',
  ],
  { query: '?url', import: 'default', eager: true, exhaustive: true },
);

class CharacterMaps {
  async fetch({ name }: { name: string }): Promise<{ cMapData: Uint8Array; isCompressed: boolean }> {
    return { cMapData: await fetchResource(`${name}.bcmap`), isCompressed: true };
  }
}

class StandardFonts {
  fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    return fetchResource(filename);
  }
}

export async function openStoredPdf(item: Item, signal: AbortSignal): Promise<Pages> {
  return withinTimeLimit(openPdf(await bytesOf(item, 'pages', signal), signal));
}

/** It is parsed in a worker, which the signal ends. Its own scripts never run. */
async function openPdf(data: ArrayBuffer, signal: AbortSignal): Promise<Pages> {
  signal.throwIfAborted();
  // PDF.js would end a worker of its own only once that had answered, which a busy one never does.
  const port = new Worker(workerUrl, { type: 'module' });
  const task = getDocument({
    data,
    worker: PDFWorker.fromPort({ port }),
    isEvalSupported: false,
    useWorkerFetch: false,
    CMapReaderFactory: CharacterMaps,
    StandardFontDataFactory: StandardFonts,
    verbosity: 0,
  });
  signal.addEventListener('abort', () => {
    task.destroy().catch(() => {});
    setTimeout(() => port.terminate(), CLOSING_MS);
  });
  const pdf = await task.promise.catch(({ name }: Error) => {
    throw new Unreadable(name === 'PasswordException' ? 'locked' : 'damaged');
  });

  const pageAt = (index: number): Promise<PDFPageProxy> => pdf.getPage(index + 1);
  const sizeAt = (index: number): Promise<Size> =>
    pageAt(index).then(
      (page) => page.getViewport({ scale: PixelsPerInch.PDF_TO_CSS_UNITS }),
      () => A4,
    );
  const texts: Promise<PageText>[] = [];
  return {
    sizes: await Promise.all(Array.from({ length: Math.min(pdf.numPages, MOST_PAGES) }, (_, index) => sizeAt(index))),
    total: pdf.numPages,
    draw: async (index, width, wanted) => draw(await pageAt(index), width, wanted),
    layText: async (index, width) => layText(await pageAt(index), width),
    textOf(index) {
      texts[index] ??= pageAt(index)
        .then(textOf)
        .catch(() => NO_TEXT);
      return texts[index];
    },
  };
}

async function draw(page: PDFPageProxy, width: number, signal: AbortSignal): Promise<HTMLCanvasElement> {
  signal.throwIfAborted();
  const viewport = viewportOf(page, width);
  const canvas = Object.assign(document.createElement('canvas'), { width: viewport.width, height: viewport.height });
  const painting = page.render({ canvasContext: canvas.getContext('2d') as CanvasRenderingContext2D, viewport });
  signal.addEventListener('abort', () => painting.cancel());
  await painting.promise.finally(() => page.cleanup());
  return canvas;
}

async function fetchResource(fileName: string): Promise<Uint8Array> {
  const url = Object.entries(RESOURCE_URLS).find(([path]) => path.endsWith(`/${fileName}`))?.[1];
  if (!url) throw new Error(`${fileName} is not bundled.`);
  return new Uint8Array(await (await fetch(url)).arrayBuffer());
}
