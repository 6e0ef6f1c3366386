import type { Phrase } from '../../../contract/query/terms.ts';
import { meaningsOf } from './file-types.ts';

/**
 * Filters are tokens in the same index as words, so that one pass answers a whole search. Folding drops these marks,
 * so no text can pose as a filter.
 */
export const MARKS = { words: '', from: '‹', to: '›', type: '§', sender: '¤', top: '†', circular: '‡' } as const;

/** Puts a mark before each token, which sets them apart from ordinary words in the index. */
export function marked(mark: string, tokens: string): string {
  return tokens && mark + tokens.replaceAll(' ', ` ${mark}`);
}

export function senderToken(address: string): string {
  return MARKS.sender + Buffer.from(address.toLowerCase()).toString('hex');
}

/** A phrase in FTS5's syntax. Tokens hold no quotes, so there is nothing to escape. */
export function matchPhrase(mark: string, { tokens, isPrefix }: Phrase): string {
  return `"${marked(mark, tokens)}"${isPrefix ? '*' : ''}`;
}

/** Any of the types, as they are typed, in FTS5's syntax. */
export function matchTypes(types: string[]): string {
  const tokens = types.flatMap(meaningsOf).map((name) => `"${MARKS.type}${name}"`);
  return `(${tokens.join(' OR ')})`;
}
