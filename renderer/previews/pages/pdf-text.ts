import { type PDFPageProxy, TextLayer } from 'pdfjs-dist';
import { type Passage, rangeOf } from '../../find/text-nodes.ts';
import type { TextLayer as LaidText, PageText, PlacedText } from './pages.ts';

export const NO_TEXT: PageText = { text: '', annotations: { text: '', pieces: [] } };

export async function textOf(page: PDFPageProxy): Promise<PageText> {
  return { text: piecesOf(await page.getTextContent()).join(''), annotations: await annotationsOf(page) };
}

async function annotationsOf(page: PDFPageProxy): Promise<PlacedText> {
  const placed: PlacedText = { text: '', pieces: [] };
  const viewport = viewportOf(page, 1);
  for (const { subtype, fieldType, fieldValue, contentsObj, rect } of await page.getAnnotations()) {
    const words = subtype === 'Widget' ? fieldType !== 'Btn' && fieldValue : contentsObj?.str;
    if (!words || subtype === 'Link' || subtype === 'Popup') continue;
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = viewport.convertToViewportRectangle(rect);
    const [top, height] = [Math.min(y1, y2) / viewport.height, Math.abs(y2 - y1) / viewport.height];
    const box = { left: Math.min(x1, x2), top, width: Math.abs(x2 - x1), height };
    placed.pieces.push({ start: placed.text.length, box });
    placed.text += `${words}\n`;
  }
  return placed;
}

export async function layText(page: PDFPageProxy, width: number): Promise<LaidText> {
  const viewport = viewportOf(page, width);
  const container = Object.assign(document.createElement('div'), { className: 'pdf-text' });
  container.style.setProperty('--scale-factor', String(viewport.scale));
  const textContentSource = await page.getTextContent();
  const layer = new TextLayer({ container, textContentSource, viewport });
  await layer.render();

  const nodes: Passage['nodes'] = [];
  let start = 0;
  for (const [index, piece] of piecesOf(textContentSource).entries()) {
    const node = layer.textDivs[index]?.firstChild;
    if (node) nodes.push({ node, start });
    start += piece.length;
  }
  return { element: container, rangeOf: (match) => rangeOf({ nodes }, match) };
}

/** One for each element of the text layer. */
function piecesOf({ items }: Awaited<ReturnType<PDFPageProxy['getTextContent']>>): string[] {
  return items.flatMap((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : []));
}

export function viewportOf(page: PDFPageProxy, width: number): ReturnType<PDFPageProxy['getViewport']> {
  return page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
}
