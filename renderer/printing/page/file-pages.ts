import { itemUrl } from '../../../electron/contract/addresses.ts';
import type { Item } from '../../../electron/contract/item.ts';
import { previewKindOf } from '../../../electron/contract/previews.ts';
import { PRINT_LIMITS } from '../../../electron/contract/printing.ts';
import { formatNumber, titleOf } from '../../format.ts';
import type { Pages } from '../../previews/pages/pages.ts';
import { withinTimeLimit } from '../../previews/reader.ts';
import { type Problem, problemOf, Unreadable } from '../../readers/calls.ts';
import { element, loaded } from './elements.ts';

/** The long side of A4 at 200 dots an inch. */
const LONG_SIDE_PIXELS = 2340;
const CAUSES: Record<Problem, string> = {
  damaged: 'it is damaged or missing',
  large: 'it is too large',
  slow: 'it took too long to draw',
  locked: 'it needs a password',
};

/** A sheet for each page of a PDF or a picture. Gives a sentence if any is left out. */
export async function addFilePages(file: Item): Promise<string[]> {
  const closing = new AbortController();
  const progress = { done: 0 };
  try {
    const total = await drawPages(file, progress, closing.signal);
    const limit = `the limit of ${formatNumber(PRINT_LIMITS.drawnPages)} pages was reached`;
    return progress.done < total ? [leftOut(file, progress.done, limit)] : [];
  } catch (error) {
    return [leftOut(file, progress.done, CAUSES[problemOf(error)])];
  } finally {
    closing.abort();
  }
}

/** Gives how many pages the file has. */
async function drawPages(file: Item, progress: { done: number }, signal: AbortSignal): Promise<number> {
  const room = PRINT_LIMITS.drawnPages - document.querySelectorAll('figure').length;
  const pages = await pagesOf(file, signal);
  for (; progress.done < Math.min(pages?.total ?? 1, room); progress.done += 1) {
    await addSheet(file, pages ? await withinTimeLimit(draw(pages, progress.done, signal)) : itemUrl(file.id));
  }
  return pages?.total ?? 1;
}

/** Undefined for a picture that the page shows as it is. */
async function pagesOf(file: Item, signal: AbortSignal): Promise<Pages | undefined> {
  const kind = previewKindOf(file.mediaType);
  if (kind === 'pdf') return (await import('../../previews/pages/open-pdf.ts')).openStoredPdf(file, signal);
  return kind === 'tiff' ? (await import('../../previews/pages/open-tiff.ts')).openStoredTiff(file, signal) : undefined;
}

/** Gives the address of a compressed picture, since hundreds of canvases would not fit in memory. */
async function draw(pages: Pages, index: number, signal: AbortSignal): Promise<string> {
  const { width = 1, height = 1 } = pages.sizes[index] ?? {};
  const canvas = await pages.draw(index, LONG_SIDE_PIXELS * Math.min(1, width / height), signal);
  const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!picture) throw new Unreadable('large');
  return URL.createObjectURL(picture);
}

async function addSheet(file: Item, src: string): Promise<void> {
  const picture = element('img', { src, alt: titleOf(file) });
  if (!(await loaded(picture))) throw new Unreadable('damaged');
  const isWide = picture.naturalWidth > Math.max(picture.naturalHeight, document.body.clientWidth);
  document.body.append(element('figure', { className: isWide ? 'across' : '' }, picture));
}

function leftOut(file: Item, drawn: number, cause: string): string {
  return `${titleOf(file)} is left out${drawn > 0 ? ` from page ${formatNumber(drawn + 1)} on` : ''}: ${cause}.`;
}
