import { tokensOf } from '../../electron/contract/query/fold.ts';
import { type Piece, piecesOf } from '../../electron/contract/query/pieces.ts';
import type { Operator } from '../../electron/contract/query/terms.ts';
import type { Sender } from '../../electron/contract/search.ts';
import { matchFolders, nameOf, parentOf } from '../filing/folder-paths.ts';

/** What a library has, each with the likeliest first. */
export interface Known {
  senders: Sender[];
  folders: string[];
  tags: string[];
}

export interface Suggestion {
  operator: 'from' | 'to' | 'in' | 'tag';
  name: string;
  /** A person's address, or where a folder lies. */
  detail: string;
  /** The whole search once this is chosen, and where the caret goes. */
  text: string;
  caret: number;
}

type Candidate = Pick<Suggestion, 'operator' | 'name' | 'detail'> & { value: string };
type TermPiece = Extract<Piece, { kind: 'term' }>;

const MOST_AFTER_OPERATOR = 8;
/** A plain word is most often just a word, and the list hides the first results. */
const MOST_OF_A_KIND = 2;
const SHORTEST_WORD = 2;

/** Ways to finish the term that ends at the caret. */
export function suggest(text: string, caret: number, known: Known): Suggestion[] {
  const term = piecesOf(text).find(({ end }) => end === caret);
  if (term?.kind !== 'term' || term.isQuoteClosed) return [];
  return candidatesFor(term, known).map(({ value, ...candidate }) => {
    const before = `${text.slice(0, term.start)}${candidate.operator}:${/[\s()]/.test(value) ? `"${value}"` : value} `;
    return { ...candidate, text: before + text.slice(caret).trimStart(), caret: before.length };
  });
}

function candidatesFor({ operator, value }: TermPiece, known: Known): Candidate[] {
  if (operator) return matching(operator, value, known, MOST_AFTER_OPERATOR);
  if (tokensOf(value).length < SHORTEST_WORD) return [];
  return (['from', 'in', 'tag'] as const).flatMap((kind) => matching(kind, value, known, MOST_OF_A_KIND));
}

function matching(operator: Operator, typed: string, { senders, folders, tags }: Known, most: number): Candidate[] {
  const wanted = ` ${tokensOf(typed)}`;
  const fits = (text: string): boolean => ` ${tokensOf(text)}`.includes(wanted);
  switch (operator) {
    case 'from':
    case 'to':
      return firstOf(senders, most, ({ name, address }) => fits(`${name} ${address}`)).map(({ name, address }) => ({
        operator,
        name: name || address,
        detail: name && address,
        value: address,
      }));
    case 'in':
      return firstOf(matchFolders(folders, typed), most, fits).map((path) => ({
        operator,
        name: nameOf(path),
        detail: parentOf(path),
        value: `/${path}`,
      }));
    case 'tag':
      return firstOf(tags, most, fits).map((tag) => ({ operator, name: tag, detail: '', value: tag }));
    default:
      return [];
  }
}

/** Stops early, since a library may know 100,000 senders. */
function firstOf<T>(list: T[], most: number, fits: (entry: T) => boolean): T[] {
  const found: T[] = [];
  for (const entry of list) if (fits(entry) && found.push(entry) === most) break;
  return found;
}
