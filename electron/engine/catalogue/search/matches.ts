import type { Search } from '../../../contract/search.ts';
import type { Connection } from '../sqlite/connection.ts';
import { recipientSource } from './addresses.ts';
import { meaningsOf } from './file-types.ts';
import { MARKS, matchPhrase, type Query, senderToken, startOfDay } from './query.ts';
import { folderSource, type Scope, type Source, scopeSources, tagSource } from './scopes.ts';

export type Filters = Pick<Search, 'view' | 'type' | 'sender' | 'before' | 'after' | keyof Omit<Scope, 'unfiled'>>;

export interface Matches {
  /** The byte at an item's number is 1 if the item matches. */
  mask: Uint8Array;
  total: number;
}

const IN_TRASH = 'items INDEXED BY items_in_trash WHERE trashed_with IS NOT NULL';
const IN_EITHER_INDEX = '(SELECT rowid AS rowid FROM item_tokens(?) UNION SELECT rowid FROM label_tokens(?))';
const VIEW_TYPES: Partial<Record<Filters['view'], string>> = { messages: 'message', attachments: 'attachment' };

/**
 * Each condition reads one index and no table, and the results meet in memory. A join would look up a row for every
 * match, which is too slow for a search as you type when most items match.
 */
export function findMatches(
  catalogue: Connection,
  query: Query,
  filters: Filters,
  { allDepths = false } = {},
): Matches {
  const { view } = filters;
  const highest = catalogue.sql<number | null>('SELECT max(number) FROM items').pluck().get() ?? 0;
  const counts = new Uint16Array(highest + 1);

  const sources = [
    ...tokenSources(catalogue, query, filters),
    ...dateSources(query, filters),
    ...query.in.map((folder) => folderSource(catalogue, folder)),
    ...query.tag.map(tagSource),
    ...query.addresses.to.map((address) => recipientSource(catalogue, address)),
  ];
  if (sources.length === 0 && query.hasSymbols) return { mask: new Uint8Array(counts.length), total: 0 };
  const isSearch = sources.length > 0 || allDepths || view === 'attention';
  sources.push(...scopeSources({ ...filters, unfiled: view === 'unfiled' }, isSearch));
  if (sources.length === 0) {
    if (view === 'all') sources.push(allDepths ? ['items INDEXED BY items_by_size'] : ['item_tokens(?)', MARKS.top]);
    if (view === 'trash') sources.push([`${IN_TRASH} AND trashed_with = id`]);
  } else if (view === 'trash') {
    sources.push([IN_TRASH]);
  }
  if (view === 'attention') sources.push([`items INDEXED BY items_needing_attention WHERE status <> 'ok'`]);

  for (const source of sources) tally(counts, numbersIn(catalogue, source));
  if (view !== 'trash') for (const number of numbersIn(catalogue, [IN_TRASH])) counts[number] = 0;
  return meetingAll(counts, sources.length);
}

/** The numbers of matching items, in the order of adding or its reverse. */
export function numbersOf({ mask }: Matches, descending: boolean, most: number): number[] {
  const numbers: number[] = [];
  for (let step = 0; step < mask.length && numbers.length < most; step += 1) {
    const number = descending ? mask.length - 1 - step : step;
    if (mask[number]) numbers.push(number);
  }
  return numbers;
}

function tally(counts: Uint16Array, numbers: number[]): void {
  for (const number of numbers) counts[number] = (counts[number] ?? 0) + 1;
}

function meetingAll(counts: Uint16Array, conditions: number): Matches {
  const mask = new Uint8Array(counts.length);
  let total = 0;
  for (let number = 0; number < counts.length; number += 1) {
    if (counts[number] !== conditions) continue;
    mask[number] = 1;
    total += 1;
  }
  return { mask, total };
}

function tokenSources(catalogue: Connection, query: Query, { view, type, sender }: Filters): Source[] {
  const anyType = (types: string[]): string => `(${types.map((name) => `"${MARKS.type}${name}"`).join(' OR ')})`;
  // A word that some tag, note or new name has may be in either index. All other words still share one pass.
  const words = [...new Set(query.words.map((phrase) => matchPhrase(MARKS.word, phrase)))];
  const inLabels = words.filter((word) => catalogue.sql('SELECT 1 FROM label_tokens(?)').get(word));
  const eitherIndex = inLabels.map((word): Source => [IN_EITHER_INDEX, word, word]);
  const required = [
    ...words.filter((word) => !inLabels.includes(word)),
    ...query.from.map((phrase) => matchPhrase(MARKS.from, phrase)),
    ...query.to.map((phrase) => matchPhrase(MARKS.to, phrase)),
    ...(query.types.length > 0 ? [anyType(query.types.flatMap(meaningsOf))] : []),
    ...[type, VIEW_TYPES[view]].flatMap((name) => (name ? anyType([name]) : [])),
    ...query.addresses.from.map(senderToken),
    ...(sender ? [senderToken(sender)] : []),
  ];
  return required.length > 0 ? [['item_tokens(?)', [...new Set(required)].join(' AND ')], ...eitherIndex] : eitherIndex;
}

function dateSources(query: Query, filters: Filters): Source[] {
  const bounds = (side: 'before' | 'after'): string[] =>
    [...query[side], startOfDay(filters[side] ?? '')].filter((bound) => bound !== undefined).sort();
  const [after, before] = [bounds('after').at(-1), bounds('before').at(0)];
  if (!after && !before) return [];
  return [['items INDEXED BY items_by_date WHERE dated_at >= ? AND dated_at < ?', after ?? '', before ?? '~']];
}

/** As one JSON text, because handing over rows one by one costs several times as much. */
function numbersIn(catalogue: Connection, [source, ...values]: Source): number[] {
  const statement = catalogue.sql<string>(`SELECT json_group_array(rowid) FROM ${source}`);
  return JSON.parse(statement.pluck().get(...values) ?? '[]');
}
