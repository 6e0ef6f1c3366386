import type { Condition, Query } from '../../../contract/query/parse.ts';
import { startOfDay } from '../../../contract/query/terms.ts';
import type { Search } from '../../../contract/search.ts';
import { HIDDEN_PLUMBING } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { ConditionReader, MESSAGES } from './conditions.ts';
import { ItemTree } from './item-tree.ts';
import { MARKS } from './marks.ts';
import { intersect, invert, type Mask, sizeOf } from './masks.ts';
import { EVERY_ITEM, emptyMask, IN_TRASH, readMask, type Source } from './read-mask.ts';
import { type Scope, scopeSources } from './scopes.ts';

export type Filters = Pick<Search, 'view' | 'type' | 'sender' | 'before' | 'after' | keyof Omit<Scope, 'unfiled'>>;

export interface Matches {
  mask: Mask;
  total: number;
}

const VIEW_SOURCES: Partial<Record<Filters['view'], Source>> = {
  messages: MESSAGES,
  attention: [`items INDEXED BY items_needing_attention WHERE status <> 'ok'`],
};

/** Call it within a snapshot. */
export function findMatches(
  catalogue: Connection,
  query: Query,
  filters: Filters,
  { allDepths = false } = {},
): Matches {
  const { view } = filters;
  const conditions = [...query.conditions, ...conditionsOf(filters)];
  if (query.hasSymbols && query.conditions.length === 0) return { mask: emptyMask(catalogue), total: 0 };

  const viewSource = VIEW_SOURCES[view];
  const isSearch = conditions.length > 0 || allDepths || viewSource !== undefined;
  const sources = scopeSources({ ...filters, unfiled: view === 'unfiled' }, isSearch);
  if (viewSource) sources.push(viewSource);
  if (sources.length === 0 && !conditions.some(namesItems)) {
    if (view === 'trash') sources.push([isSearch ? IN_TRASH : `${IN_TRASH} AND trashed_with = id`]);
    else sources.push(isSearch ? EVERY_ITEM : ['item_tokens(?)', MARKS.top]);
  }

  const trash = readMask(catalogue, [IN_TRASH]);
  const searched = view === 'trash' ? trash : invert(trash);
  const masks = sources.map((source) => readMask(catalogue, source));
  if (view === 'messages' || view === 'attachments') masks.push(invert(readMask(catalogue, [HIDDEN_PLUMBING])));
  if (conditions.length > 0) {
    masks.push(new ConditionReader(catalogue, searched, view === 'messages').meetingAll(conditions));
  }
  const mask = masks.reduce(intersect, searched);
  if (isSearch && !allDepths && (view === 'all' || view === 'unfiled')) foldPlumbing(catalogue, mask, conditions);
  return { mask, total: sizeOf(mask) };
}

/**
 * A message stands for its plumbing, and words in that find the message. Plumbing that is asked for in another way, as by
 * `name:winmail`, is listed itself.
 */
function foldPlumbing(catalogue: Connection, mask: Mask, conditions: Condition[]): void {
  const plumbing = readMask(catalogue, [HIDDEN_PLUMBING]);
  if (sizeOf(intersect(plumbing.slice(), mask)) === 0) return;
  const isOnlyWords = conditions.every(({ kind }) => kind === 'words');
  ItemTree.of(catalogue).foldIntoParents(mask, plumbing, isOnlyWords);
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

function conditionsOf({ view, type, sender, ...days }: Filters): Condition[] {
  const conditions: Condition[] = [];
  if (view === 'attachments') conditions.push({ kind: 'type', types: ['attachment'] });
  if (type) conditions.push({ kind: 'type', types: [type] });
  if (sender) conditions.push({ kind: 'sender', address: sender });
  for (const kind of ['after', 'before'] as const) {
    const time = startOfDay(days[kind] ?? '');
    if (time) conditions.push({ kind, time });
  }
  return conditions;
}

/** Whether only items can meet it. What merely rules things out is also met by the numbers of erased items. */
function namesItems(condition: Condition): boolean {
  if (!('parts' in condition)) return condition.kind !== 'not';
  return condition.kind === 'all' ? condition.parts.some(namesItems) : condition.parts.every(namesItems);
}
