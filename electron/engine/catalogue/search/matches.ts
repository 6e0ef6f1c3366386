import type { Condition, Query } from '../../../contract/query/parse.ts';
import { startOfDay } from '../../../contract/query/terms.ts';
import type { Search } from '../../../contract/search.ts';
import { HIDDEN_PLUMBING } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { ConditionReader, MESSAGES } from './conditions.ts';
import { ItemTree } from './item-tree.ts';
import { MARKS } from './marks.ts';
import type { Mask } from './mask.ts';
import { EVERY_ITEM, emptyMask, IN_TRASH, outsideTrash, readMask } from './read-mask.ts';
import { readTokens } from './read-tokens.ts';
import { type Scope, scopeMasks } from './scopes.ts';

export type Filters = Pick<Search, 'view' | 'type' | 'sender' | 'before' | 'after' | keyof Omit<Scope, 'unfiled'>>;

export interface Matches {
  mask: Mask;
  total: number;
}

const NEEDING_ATTENTION = `items INDEXED BY items_needing_attention WHERE status <> 'ok'`;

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

  const isSearch = conditions.length > 0 || allDepths || view === 'messages' || view === 'attention';
  const masks = scopeMasks(catalogue, { ...filters, unfiled: view === 'unfiled' }, isSearch);
  if (view === 'messages') masks.push(readTokens(catalogue, MESSAGES));
  if (view === 'attention') masks.push(readMask(catalogue, [NEEDING_ATTENTION]));
  if (masks.length === 0 && !conditions.some(namesItems)) masks.push(allListed(catalogue, view, isSearch));

  const searched = view === 'trash' ? readMask(catalogue, [IN_TRASH]) : outsideTrash(catalogue);
  if (view === 'messages' || view === 'attachments') masks.push(readMask(catalogue, [HIDDEN_PLUMBING]).invert());
  if (conditions.length > 0) {
    masks.push(new ConditionReader(catalogue, searched, view === 'messages').meetingAll(conditions));
  }
  const mask = masks.reduce((all, each) => all.intersect(each), searched);
  if (isSearch && !allDepths && (view === 'all' || view === 'unfiled')) foldPlumbing(catalogue, mask, conditions);
  return { mask, total: mask.size };
}

function allListed(catalogue: Connection, view: Filters['view'], isSearch: boolean): Mask {
  if (view === 'trash') return readMask(catalogue, [isSearch ? IN_TRASH : `${IN_TRASH} AND trashed_with = id`]);
  return isSearch ? readMask(catalogue, EVERY_ITEM) : readTokens(catalogue, MARKS.top);
}

/**
 * A message stands for its plumbing, and words in that find the message. Plumbing that is asked for in another way, as by
 * `name:winmail`, is listed itself.
 */
function foldPlumbing(catalogue: Connection, mask: Mask, conditions: Condition[]): void {
  const plumbing = readMask(catalogue, [HIDDEN_PLUMBING]);
  if (plumbing.copy().intersect(mask).size === 0) return;
  const isOnlyWords = conditions.every(({ kind }) => kind === 'words');
  ItemTree.of(catalogue).foldIntoParents(mask, plumbing, isOnlyWords);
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
