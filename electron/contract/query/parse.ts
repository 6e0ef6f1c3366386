import { type Piece, piecesOf } from './pieces.ts';
import { type Operator, type Phrase, type Term, termsOf } from './terms.ts';

export type Condition = Term | { kind: 'all' | 'any'; parts: Condition[] } | { kind: 'not'; part: Condition };

export interface Query {
  /** An item must meet each. */
  conditions: Condition[];
  /** Something was typed that the index cannot hold, such as `?!`. */
  hasSymbols: boolean;
  /** The first piece that narrows nothing, such as `from:` with no value. */
  ignored?: string;
}

/** Never fails: what is not understood counts as words, and an operator that has no value yet is ignored. */
export function parseQuery(text: string): Query {
  const query: Query = { conditions: [], hasSymbols: false };
  const pieces = piecesOf(text);
  const ignore = ({ start, end }: Piece): undefined => {
    query.ignored ??= text.slice(start, end).trim();
  };

  /** Up to the closing bracket. As in mail programs, OR joins only its neighbours. */
  function readGroup(operator?: Operator): Condition[] {
    const parts: Condition[] = [];
    for (let piece = pieces.shift(); piece && piece.kind !== 'close'; piece = pieces.shift()) {
      const joins = (piece.kind === 'or' || piece.kind === 'and') && parts.length > 0;
      const next = joins ? readOperand(piece, operator) : read(piece, operator);
      if (!next) continue;
      parts.push(joins && piece.kind === 'or' ? { kind: 'any', parts: [...parts.splice(-1), next] } : next);
    }
    return withTypesJoined(parts);
  }

  function readOperand(keyword: Piece, operator?: Operator): Condition | undefined {
    const piece = pieces[0]?.kind === 'close' ? undefined : pieces.shift();
    return (piece && read(piece, operator)) ?? ignore(keyword);
  }

  function read(piece: Piece, operator?: Operator): Condition | undefined {
    if (piece.kind === 'open') return allOf(readGroup(piece.operator ?? operator)) ?? ignore(piece);
    if (piece.kind === 'not') {
      const part = readOperand(piece, operator);
      return part && { kind: 'not', part };
    }
    // OR or AND with nothing before it.
    if (piece.kind !== 'term') return allOf(termsOf(operator, piece.kind, true));

    const terms = piece.value ? termsOf(piece.operator ?? operator, piece.value, !piece.isQuoteClosed) : [];
    if (terms.length === 0 && piece.value) query.hasSymbols = true;
    return allOf(terms) ?? (piece.operator && ignore(piece));
  }

  query.conditions = readGroup();
  return query;
}

function allOf(parts: Condition[]): Condition | undefined {
  return parts.length > 1 ? { kind: 'all', parts } : parts[0];
}

/** Nothing is both a PDF and a sheet, so `type:pdf type:xlsx` means either. */
function withTypesJoined(parts: Condition[]): Condition[] {
  const types = parts.flatMap((part) => (part.kind === 'type' ? part.types : []));
  return types.length === 0 ? parts : [...parts.filter(({ kind }) => kind !== 'type'), { kind: 'type', types }];
}

/** The terms that a search asks for, or with `isExcluded` those that it rules out. */
export function termsIn(conditions: Condition[], isExcluded = false): Term[] {
  return conditions.flatMap((condition) => {
    if (condition.kind === 'not') return termsIn([condition.part], !isExcluded);
    if ('parts' in condition) return termsIn(condition.parts, isExcluded);
    return isExcluded ? [] : [condition];
  });
}

/** The words and phrases to highlight in an item's text. With `fields`, also those that were asked of its title. */
export function wordsToMark(text: string, fields: ('subject' | 'name')[] = []): Phrase[] {
  const kinds: Term['kind'][] = ['words', ...fields];
  return termsIn(parseQuery(text).conditions).flatMap((term) =>
    'phrase' in term && kinds.includes(term.kind) ? term.phrase : [],
  );
}
