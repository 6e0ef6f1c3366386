import { fold, SEPARATOR, type Span, unfoldSpans } from './fold.ts';
import type { Phrase } from './terms.ts';

/** Plain text in runs, so that the page can highlight without parsing markup. */
export type Highlighted = { text: string; matched: boolean }[];

const SNIPPET_LENGTH = 180;
const LEAD_LENGTH = 36;
/** Room for the white space that a snippet drops. */
const SOURCE_LENGTH = 4 * SNIPPET_LENGTH;

/** Finds in a text what the index finds in its tokens. */
export class Highlighter {
  readonly #patterns: RegExp[];

  constructor(phrases: Phrase[]) {
    // Tokens hold nothing that a regular expression treats specially.
    this.#patterns = phrases.map(({ tokens, isPrefix }) => {
      const end = isPrefix ? '' : `(?=${SEPARATOR}|$)`;
      return new RegExp(`(?<=^|${SEPARATOR})${tokens.replaceAll(' ', `${SEPARATOR}+`)}${end}`, 'g');
    });
  }

  highlight(text: string): Highlighted {
    const runs: Highlighted = [];
    let done = 0;
    for (const [start, end] of this.spansIn(text)) {
      if (start > done) runs.push({ text: text.slice(done, start), matched: false });
      if (end > done) runs.push({ text: text.slice(Math.max(start, done), end), matched: true });
      done = end;
    }
    if (done < text.length) runs.push({ text: text.slice(done), matched: false });
    return runs;
  }

  /** A line's worth around the place where most phrases stand together, or undefined if there are none. */
  snippetOfMatch(text: string): Highlighted | undefined {
    if (this.#patterns.length === 0) return undefined;
    const folded = fold(text);
    const firsts = this.#patterns.map((pattern) => folded.search(pattern)).filter((position) => position >= 0);
    const company = (position: number): number =>
      this.#patterns.filter((pattern) => folded.slice(position, position + SNIPPET_LENGTH).search(pattern) >= 0).length;
    const [best] = firsts
      .map((position) => ({ position, company: company(position) }))
      .sort((first, second) => second.company - first.company || first.position - second.position);
    return best && this.snippet(text, unfoldSpans(text, [[best.position, best.position]])[0]?.[0]);
  }

  /** A line's worth that starts a little before `position`. */
  snippet(text: string, position = 0): Highlighted {
    const before = oneLine(text.slice(Math.max(0, position - SOURCE_LENGTH), position)).trimStart();
    const after = oneLine(text.slice(position, position + SOURCE_LENGTH)).trimEnd();
    const lead = before.length > LEAD_LENGTH ? `…${before.slice(-LEAD_LENGTH).replace(/^\S* (?=.)/, '')}` : before;
    const rest = after.length > SNIPPET_LENGTH ? `${after.slice(0, SNIPPET_LENGTH).replace(/ \S{0,20}$/, '')}…` : after;
    return this.highlight((lead + rest).replace(/\p{Surrogate}/gu, ''));
  }

  /** Where the phrases stand, in order and apart. */
  spansIn(text: string): Span[] {
    const folded = fold(text);
    const found = this.#patterns
      .flatMap((pattern) => Array.from(folded.matchAll(pattern), (match): Span => [match.index, match[0].length]))
      .sort(([first], [second]) => first - second);
    const merged: Span[] = [];
    for (const [start, length] of found) {
      const last = merged.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], start + length);
      else merged.push([start, start + length]);
    }
    return unfoldSpans(text, merged);
  }
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}
