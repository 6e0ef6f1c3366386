import { itemUrl } from '../../../electron/contract/addresses.ts';
import { CARD_WORDS, type Card } from '../../../electron/contract/card.ts';
import type { Item } from '../../../electron/contract/item.ts';
import { inlinePicturesIn } from '../../../electron/contract/previews.ts';
import type { Printout } from '../../../electron/contract/printing.ts';
import { type CardRow, cardRows } from '../../cards/card-rows.ts';
import { formatNumber, formatSize, plain, titleOf } from '../../format.ts';
import { headerRows } from '../../mail/header-rows.ts';
import mailStyles from '../../mail/mail.css?inline';
import { sanitiseMail } from '../../mail/sanitise-mail.ts';
import { element, loaded } from './elements.ts';

type Mail = NonNullable<Printout['mail']>;

/** Mail that would have to be smaller than this is printed across the page. */
const SMALLEST_UPRIGHT = 0.7;
/** Text does not shrink quite in step, so it may take several tries. */
const MOST_TRIES = 6;

/** Word names a page for its mail, which would part the body from the headers. So would a picture as tall as a page. */
const PAPER_STYLES = `
  html { padding: 0; }
  @layer { * { page: auto !important; } img { max-height: 175mm !important; } }`;

/** Headers, the list of attachments, cards and the body. */
export async function addMailPages(item: Item, mail: Mail): Promise<void> {
  const { preview } = mail;
  const signature = preview.isSigned ? [{ label: 'Signature', value: 'Signed (not checked)' }] : [];
  const content = element('div');
  const article = element(
    'article',
    {},
    element('h1', { dir: 'auto' }, titleOf(item)),
    table([...headerRows(preview, item.folder), ...signature, ...attachmentRows(mail)]),
    ...preview.cards.map(cardOf),
    // Two, since the mail's own styles can reach the inner one.
    element('div', { className: 'body' }, element('div', { className: 'scaled' }, content)),
  );
  document.body.append(article);

  const root = content.attachShadow({ mode: 'open' });
  root.append(element('style', {}, mailStyles + PAPER_STYLES), bodyOf(mail));
  await Promise.all([...root.querySelectorAll('img')].map(loaded));
  fitToPage(article, root);
}

function attachmentRows({ parts, unlisted }: Mail): CardRow[] {
  const names = parts.filter(({ inline }) => !inline).map((part) => `${titleOf(part)} (${formatSize(part.size)})`);
  if (unlisted > 0) names.push(`and ${formatNumber(unlisted)} more`);
  return names.length > 0 ? [{ label: 'Attachments', value: names.join('; ') }] : [];
}

function table(rows: CardRow[]): HTMLElement {
  const cells = rows.flatMap(({ label, value, remark }) => [
    element('dt', {}, label),
    element('dd', {}, remark ? `${value}\n${remark}` : value),
  ]);
  return element('dl', {}, ...cells);
}

function cardOf(card: Card): HTMLElement {
  const heading = [CARD_WORDS[card.kind], plain(card.title).trim()].filter(Boolean).join(': ');
  const text = card.text ? [element('p', { dir: 'auto' }, card.text)] : [];
  return element('section', {}, element('h2', { dir: 'auto' }, heading), table(cardRows(card)), ...text);
}

function bodyOf({ preview: { message, references }, parts }: Mail): Node {
  const root = message.html?.trim() && sanitiseMail(window, message.html, references).root;
  if (root) return root;
  const text = element('div', { dir: 'auto' }, message.text.trim());
  text.style.cssText = 'white-space: pre-wrap; overflow-wrap: anywhere';
  const pictures = inlinePicturesIn(parts);
  return element('div', {}, text, ...pictures.map(({ id, name }) => element('img', { src: itemUrl(id), alt: name })));
}

/** Paper does not scroll. What is wider than the page is made smaller, and turned if that is not enough. */
function fitToPage(article: HTMLElement, root: ShadowRoot): void {
  // Innermost first, since what is set free may overflow the next.
  for (const inner of [...root.querySelectorAll<HTMLElement>('*')].reverse().filter(hidesContent)) {
    inner.style.setProperty('overflow', 'visible', 'important');
    inner.style.setProperty('max-height', 'none', 'important');
  }
  const scaled = root.host.parentElement as HTMLElement;
  const share = (): number => scaled.clientWidth / scaled.scrollWidth;
  if (share() < SMALLEST_UPRIGHT) article.className = 'across';
  for (let tries = 0, zoom = 1; tries < MOST_TRIES && share() < 1; tries += 1) {
    zoom *= share() * 0.995;
    scaled.style.zoom = String(zoom);
  }
}

/** One that is folded away to nothing, such as a newsletter's preview line, stays so. */
function hidesContent(inner: HTMLElement): boolean {
  const { overflowX, overflowY } = getComputedStyle(inner);
  if (inner.clientHeight < 2 || inner.clientWidth < 2) return false;
  const scrolls = /auto|scroll/.test(overflowY) && inner.scrollHeight > inner.clientHeight;
  return scrolls || (overflowX !== 'visible' && inner.scrollWidth > inner.clientWidth);
}
