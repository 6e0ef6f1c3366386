/** Of each word or phrase. */
export const MOST_MATCHES = 2000;
const CLOSE_CHARACTERS = 100;

export interface Match {
  start: number;
  end: number;
  /** Which of the words or phrases it is. */
  phrase: number;
  /** It comes soon after the match before it. */
  followsClosely: boolean;
}

export interface Matcher {
  phrases: number;
  /** In order, and apart. */
  find(text: string): Match[];
}

export function matcherOf(typed: string | undefined, _search: string): Matcher {
  const pattern = new RegExp((typed ?? '').replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'gi');
  return {
    phrases: typed ? 1 : 0,
    find: (text) =>
      Array.from(text.matchAll(pattern), ({ index, 0: { length } }) => ({
        start: index,
        end: index + length,
        phrase: 0,
        followsClosely: index < CLOSE_CHARACTERS,
      })),
  };
}
