import { Tokenizer } from 'htmlparser2';
import { TextBuilder } from './text-builder.ts';

const UNSEEN = new Set(['script', 'style', 'title', 'template', 'xml']);
const PARAGRAPHS = new Set('p h1 h2 h3 h4 h5 h6 blockquote pre table ul ol dl hr'.split(' '));
const LINES = new Set('div tr li dt dd address article section header footer caption center form'.split(' '));
const CELLS = new Set(['td', 'th']);

const ignore = (): void => {};

/** The words that a reader sees, in lines and paragraphs. It builds no tree, so deep nesting costs nothing. */
export function htmlToText(html: string): string {
  const written = new TextBuilder();
  let lineBreaks = 0;
  let gap = '';
  let unseen: string | null = null;
  let preformatted = false;

  function write(words: string): void {
    if (written.length > 0) written.add(lineBreaks > 0 ? '\n'.repeat(lineBreaks) : gap);
    written.add(words);
    lineBreaks = 0;
    gap = '';
  }

  function onText(text: string): void {
    if (unseen) return;
    if (preformatted) {
      write(text);
      return;
    }
    const spaced = text.replace(/\s{2,}|[^\S ]/g, ' ');
    const words = spaced.trim();
    if (spaced.startsWith(' ')) gap ||= ' ';
    if (words) write(words);
    if (spaced.endsWith(' ')) gap ||= ' ';
  }

  function onTag(name: string, opens: boolean): void {
    if (unseen) {
      if (name === (opens ? 'body' : unseen)) unseen = null;
    } else if (UNSEEN.has(name)) unseen = opens ? name : null;
    else if (name === 'br') lineBreaks = Math.min(lineBreaks + 1, 2);
    else if (PARAGRAPHS.has(name)) lineBreaks = 2;
    else if (LINES.has(name)) lineBreaks ||= 1;
    else if (CELLS.has(name)) gap = '\t';
    if (name === 'pre') preformatted = opens;
  }

  let lastOpened = '';
  const tokenizer = new Tokenizer(
    { recognizeSelfClosing: true },
    {
      ontext: (start, end) => onText(html.slice(start, end)),
      ontextentity: (codePoint) => onText(String.fromCodePoint(codePoint)),
      onopentagname(start, end) {
        lastOpened = html.slice(start, end).toLowerCase();
        onTag(lastOpened, true);
      },
      onclosetag: (start, end) => onTag(html.slice(start, end).toLowerCase(), false),
      onselfclosingtag() {
        if (unseen === lastOpened) unseen = null;
      },
      onattribdata: ignore,
      onattribentity: ignore,
      onattribend: ignore,
      onattribname: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return written.toString().trim();
}
