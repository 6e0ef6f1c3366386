import { renderAsync } from 'docx-preview';
import { Unreadable } from './calls.ts';
import { WordXmlParser } from './word-xml.ts';

/** The page's own thread has to sanitise and lay out the result. */
const MOST_ELEMENTS = 50_000;
const MOST_CHARACTERS = 1e6;
const MOST_HTML_LENGTH = 60e6;
/** docx-preview sets tab stops so long after it has rendered, and does not say when it is done. */
const TAB_STOPS_DELAY_MS = 500;
const SHOWN_PICTURE = /^data:image\/(png|jpe?g|gif|bmp|webp|svg\+xml);/;
/** Word's usual bullets, in the private characters of two fonts that only Windows has. */
const BULLETS: Record<string, string> = {
  '\uf0b7': '•',
  '\uf0a7': '▪',
  '\uf0d8': '➢',
  '\uf0fc': '✓',
  '\uf076': '❖',
  '\uf0a8': '☐',
};

globalThis.DOMParser = WordXmlParser;

/** Lays a document out in this frame, and gives it as HTML with its pictures inside. */
export async function readWord(bytes: ArrayBuffer): Promise<string> {
  const { body, head } = document;
  await renderAsync(bytes, body, head, {
    experimental: true,
    ignoreFonts: true,
    renderAltChunks: false,
    trimXmlDeclaration: false,
    useBase64URL: true,
  });
  if (body.querySelectorAll('*').length > MOST_ELEMENTS || body.textContent.length > MOST_CHARACTERS) {
    throw new Unreadable('large');
  }
  if (body.querySelector('.docx-tab-stop')) await new Promise((resolve) => setTimeout(resolve, TAB_STOPS_DELAY_MS));

  for (const shape of [...body.querySelectorAll('svg')].reverse()) replaceShape(shape);
  for (const formula of body.querySelectorAll('math')) formula.replaceWith(...inOneLine(formula));
  // A chart or a diagram leaves only its empty frame.
  for (const frame of body.querySelectorAll<HTMLElement>('p div[style]:empty')) {
    frame.appendChild(document.createElement('img')).style.cssText = 'width: 100%; height: 100%';
  }
  for (const picture of body.querySelectorAll('img')) describe(picture);
  // Written out and parsed again, a div would end its paragraph.
  for (const block of body.querySelectorAll('p div')) block.replaceWith(spanLike(block));
  for (const link of body.querySelectorAll('a[href^="#"], a[href=""]')) link.removeAttribute('href');
  for (const style of head.querySelectorAll('style')) {
    style.textContent = style.textContent.replace(/[\uf000-\uf0ff]/g, (bullet) => BULLETS[bullet] ?? bullet);
  }
  removeBlankPages();
  // All of it may be in a form that docx-preview passes over, such as embedded HTML.
  if (!body.textContent.trim() && !body.querySelector('img')) throw new Unreadable('damaged');

  const html = document.documentElement.outerHTML;
  if (html.length > MOST_HTML_LENGTH) throw new Unreadable('large');
  return html;
}

/** Pictures and text boxes in Word's older form come as SVG, which the sanitiser removes. */
function replaceShape(shape: SVGSVGElement): void {
  const style = shape.getAttribute('style') ?? '';
  const source = shape.querySelector('image')?.getAttribute('href');
  const contents = [...shape.querySelectorAll('foreignObject')].flatMap((box) => [...box.childNodes]);
  if (contents.length > 0) {
    const box = Object.assign(document.createElement('div'), { className: 'text-box' });
    box.style.width = shape.style.width;
    box.append(...contents);
    // Its place is given from anchors that HTML lacks. Above its paragraph it covers no other text.
    shape.closest('p')?.before(box);
  }
  const picture = source ? Object.assign(document.createElement('img'), { src: source }) : undefined;
  picture?.setAttribute('style', style);
  shape.replaceWith(picture ?? '');
}

/** The sanitiser removes MathML too. */
function inOneLine(node: Node): (Node | string)[] {
  if (node instanceof Text) return [node.data];
  const parts = [...node.childNodes].map(inOneLine);
  const [first = [], second = []] = parts;
  const enclosed = (part: (Node | string)[]): (Node | string)[] => (part.length > 1 ? ['(', ...part, ')'] : part);
  if (node.nodeName === 'mfrac') return [...enclosed(first), '/', ...enclosed(second)];
  if (node.nodeName === 'msqrt') return ['√', ...enclosed(parts.flat())];
  if (node.nodeName !== 'msup' && node.nodeName !== 'msub') return parts.flat();
  const script = document.createElement(node.nodeName.slice(1));
  script.append(...second);
  return [...first, script];
}

function describe(picture: HTMLImageElement): void {
  // A part that has no declared type is left to the browser to recognise.
  const source = picture.getAttribute('src')?.replace(/^data:application\/octet-stream/, 'data:image/png') ?? '';
  const isShown = SHOWN_PICTURE.test(source);
  picture.alt = isShown ? 'Picture' : 'A picture that cannot be shown here';
  if (isShown) picture.src = source;
  else picture.removeAttribute('src');
}

function spanLike(block: Element): HTMLElement {
  const span = document.createElement('span');
  span.setAttribute('style', block.getAttribute('style') ?? '');
  span.append(...block.childNodes);
  return span;
}

/** A page break that was typed and Word's mark of the same break leave a page between them. */
function removeBlankPages(): void {
  for (const page of document.querySelectorAll('section.docx')) {
    const isBlank = [...page.querySelectorAll('article')].every(
      (part) => !part.textContent.trim() && !part.querySelector('img, table'),
    );
    if (isBlank && page.parentElement?.childElementCount !== 1) page.remove();
  }
}
