/** A token that no search contains, so that no phrase matches across it. */
export const BARRIER = '¶';

/** What parts the tokens of folded text, as a regular expression: the same as for SQLite's ascii tokenizer. */
export const SEPARATOR = String.raw`[\x00-\x2f\x3a-\x40\x5b-\x60\x7b-\x7f]`;

const SEPARATORS = new RegExp(`${SEPARATOR}+`, 'g');
const BEYOND_ASCII = /[\u0080-\uffff]/;
const CLAUSE_END = /^[、。，；！？｡､]/;
// Other marks, such as the vowels of Indian scripts, are part of the spelling.
const ACCENTS = /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640/gu;

// Patterns with Unicode's properties stand in functions, since making them would slow the start of every command.

/** A character with what combines with it: marks, half-width voicing marks, and the rest of a decomposed Hangul syllable. */
const clusters = (): RegExp => /\P{ASCII}(?:\p{M}|[\uff9e\uff9f\u1160-\u11ff]){0,8}/gu;
const clusterStarts = (): RegExp => /[^\p{M}\uff9e\uff9f\u1160-\u11ff]/gu;

/** Letters that Unicode does not decompose. */
const PLAIN_LETTERS: Record<string, string> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ŧ: 't',
  ß: 'ss',
  ς: 'σ',
};

/** `replace` first lists every match, which for a long Russian or Chinese text would take hundreds of megabytes. */
export const FOLDED_AT_ONCE = 8192;
const CACHED_CLUSTERS = 50_000;
const foldedClusters = new Map<string, string>();

/** Takes away case, accents and width. The index holds the result, so a change here needs a migration. */
export function fold(text: string): string {
  if (!BEYOND_ASCII.test(text)) return text.toLowerCase();
  let folded = '';
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = nextClusterStart(text, start + FOLDED_AT_ONCE);
    folded += text.slice(start, end).replace(clusters(), foldCluster).toLowerCase();
  }
  return folded;
}

/** A place near `from` where a text can be cut, so that its parts fold as the whole does. */
export function nextClusterStart(text: string, from: number): number {
  const next = clusterStarts();
  next.lastIndex = from;
  return next.exec(text)?.index ?? text.length;
}

/** The folded words of a text, with one space between them. */
export function tokensOf(text: string): string {
  return tokensOfFolded(fold(text));
}

export function tokensOfFolded(folded: string): string {
  return folded.replace(SEPARATORS, ' ').trim();
}

export type Span = [start: number, end: number];

/** Translates spans of `fold(text)`, in order and apart, to the spans of `text` they came from. */
export function unfoldSpans(text: string, spans: Span[]): Span[] {
  const found = text.matchAll(clusters());
  let cluster = found.next().value;
  let growth = 0;

  function unfold(position: number, isEnd: boolean): number {
    for (; cluster; cluster = found.next().value) {
      const start = cluster.index + growth;
      const { length } = foldCluster(cluster[0]);
      if (position < start + length) {
        if (position > start) return isEnd ? cluster.index + cluster[0].length : cluster.index;
        break;
      }
      growth += length - cluster[0].length;
    }
    return position - growth;
  }

  return spans.map(([start, end]) => [unfold(start, false), unfold(end, true)]);
}

function foldCluster(cluster: string): string {
  let folded = foldedClusters.get(cluster);
  if (folded === undefined) {
    folded = foldVisible(cluster.replace(/(?!\u200b)\p{Default_Ignorable_Code_Point}/gu, ''));
    if (foldedClusters.size < CACHED_CLUSTERS) foldedClusters.set(cluster, folded);
  }
  return folded;
}

function foldVisible(cluster: string): string {
  if (cluster === '') return '';
  if (CLAUSE_END.test(cluster)) return ` ${BARRIER} `;
  const notWord = /[^\p{L}\p{N}\p{M}]|ʼ/gu;
  // These scripts put no spaces between words. Each character is a token, and so a word of any length is a phrase.
  const unspaced = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}ーｰ〆]/u;
  if (unspaced.test(cluster)) return ` ${cluster.normalize('NFKC').toLowerCase().replace(notWord, ' ')} `;
  const emoji = /^\p{Emoji_Presentation}/u.exec(cluster);
  if (emoji) return ` ${emoji[0]} `;
  if (!/^[\p{L}\p{N}\p{M}]/u.test(cluster)) return ' ';
  const letters = cluster.normalize('NFKD').replace(ACCENTS, '').toUpperCase().toLowerCase();
  return Array.from(letters.replace(notWord, ' '), (letter) => PLAIN_LETTERS[letter] ?? letter).join('');
}
