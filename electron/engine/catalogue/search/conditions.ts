import type { Condition } from '../../../contract/query/parse.ts';
import type { Term } from '../../../contract/query/terms.ts';
import { SHOWN_CHILDREN, WRAPPERS } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { partsOfCirculars, recipientSource } from './addresses.ts';
import { meaningsOf } from './file-types.ts';
import { ItemTree } from './item-tree.ts';
import { MARKS, matchPhrase, senderToken } from './marks.ts';
import { intersect, invert, type Mask, sizeOf, unite } from './masks.ts';
import { isKept, keptMask, readMask, type Source } from './read-mask.ts';
import { folderSource, tagSource } from './scopes.ts';

export const MESSAGES: Source = ['item_tokens(?)', anyType(['message'])];

const RARE_SHARE = 0.05;
const DATE_RANGES = {
  after: 'items INDEXED BY items_by_date WHERE dated_at >= ?',
  before: 'items INDEXED BY items_by_date WHERE dated_at < ?',
  'added-after': 'items INDEXED BY items_by_arrival WHERE added_at >= ?',
  'added-before': 'items INDEXED BY items_by_arrival WHERE added_at < ?',
};
/** The terms that a message meets through its attachments, where only messages are listed. */
const FROM_ATTACHMENTS: Term['kind'][] = ['words', 'name', 'type'];

/**
 * Works out which items meet a condition. Each term reads one index and no table, and the results meet in memory. A join
 * would look up a row for every match, which is too slow for a search as you type when most items match.
 */
export class ConditionReader {
  /** `searched` is the trash, or all else. */
  constructor(
    private readonly catalogue: Connection,
    private readonly searched: Mask,
    private readonly listsOnlyMessages: boolean,
  ) {}

  /** There must be one at least. */
  meetingAll(conditions: Condition[]): Mask {
    const expressions = conditions.map((condition) => this.#expressionOf(condition));
    const masks = conditions.filter((_, index) => !expressions[index]).map((condition) => this.#meeting(condition));
    // The words before the one that is being typed have been read already.
    const distinct = [...new Set(expressions)].filter((expression) => expression !== undefined);
    const known = distinct.filter((expression) => isKept(this.catalogue, ['item_tokens(?)', expression]));
    const knownMasks = known.map((expression) => this.#read(['item_tokens(?)', expression]));
    const unread = distinct.filter((expression) => !known.includes(expression));
    if (unread.length > 0) {
      const rare = known.find((_, index) => isRare(knownMasks[index]));
      masks.push(this.#read(['item_tokens(?)', [...unread, rare].filter(Boolean).join(' AND ')]));
    }
    return [...masks, ...knownMasks].reduce(intersect);
  }

  #meeting(condition: Condition): Mask {
    if (condition.kind === 'not') return invert(this.#meeting(condition.part));
    if ('parts' in condition) {
      const { kind, parts } = condition;
      return kind === 'all' ? this.meetingAll(parts) : parts.map((part) => this.#meeting(part)).reduce(unite);
    }
    const mask = this.#meetingTerm(condition);
    return this.#reachesUp(condition) ? ItemTree.of(this.catalogue).addAncestors(intersect(mask, this.searched)) : mask;
  }

  #meetingTerm(term: Term): Mask {
    const expression = itemTokensOf(term) ?? '';
    switch (term.kind) {
      case 'words':
        return unite(this.#read(['item_tokens(?)', expression]), this.#read(['label_tokens(?)', expression]));
      case 'name':
        return this.#read(['title_tokens(?)', `name : ${matchPhrase('', term.phrase)}`]);
      case 'subject': {
        const messages = this.#read(['title_tokens(?)', `subject : ${matchPhrase('', term.phrase)}`]);
        return ItemTree.of(this.catalogue).addDescendants(messages, this.#read(MESSAGES));
      }
      case 'has-attachment': {
        const tree = ItemTree.of(this.catalogue);
        const holders = tree.parentsOf(intersect(this.#read([SHOWN_CHILDREN]), this.searched));
        const wrapping = tree.parentsOf(intersect(this.#read([WRAPPERS]), holders));
        return intersect(unite(holders, wrapping), this.#read(MESSAGES));
      }
      case 'to': {
        const [mask, parts] = [
          this.#read(['item_tokens(?)', expression]),
          partsOfCirculars(this.catalogue, expression),
        ];
        return parts ? unite(mask, this.#read(parts)) : mask;
      }
      case 'recipient':
        return this.#readKept(term, () => recipientSource(this.catalogue, term.address));
      case 'in':
        return this.#readKept(term, () => folderSource(this.catalogue, term.name));
      case 'tag':
        return this.#read(tagSource(term.name));
      default:
        return this.#read('time' in term ? [DATE_RANGES[term.kind], term.time] : ['item_tokens(?)', expression]);
    }
  }

  /** Its expression in `item_tokens`, if that alone decides it. Such terms share one pass. */
  #expressionOf(condition: Condition): string | undefined {
    if (condition.kind === 'not' || 'parts' in condition || this.#reachesUp(condition)) return undefined;
    const expression = itemTokensOf(condition);
    const { catalogue } = this;
    const isInLabels = condition.kind === 'words' && catalogue.sql('SELECT 1 FROM label_tokens(?)').get(expression);
    const isInCircular = condition.kind === 'to' && partsOfCirculars(catalogue, expression ?? '');
    return isInLabels || isInCircular ? undefined : expression;
  }

  #reachesUp({ kind }: Term): boolean {
    return this.listsOnlyMessages && FROM_ATTACHMENTS.includes(kind);
  }

  /** For a term whose source is itself costly to find. */
  #readKept(term: Term, source: () => Source): Mask {
    return keptMask(this.catalogue, JSON.stringify(term), () => this.#read(source()));
  }

  #read(source: Source): Mask {
    return readMask(this.catalogue, source);
  }
}

/** Beside such a word, FTS5 skips most matches of the others, which pays for reading it again. */
function isRare(mask: Mask | undefined): boolean {
  return mask !== undefined && sizeOf(mask) < mask.length * RARE_SHARE;
}

function itemTokensOf(term: Term): string | undefined {
  if (term.kind === 'type') return anyType(term.types.flatMap(meaningsOf));
  if (term.kind === 'sender') return senderToken(term.address);
  if (term.kind === 'words' || term.kind === 'from' || term.kind === 'to') {
    return matchPhrase(MARKS[term.kind], term.phrase);
  }
  return undefined;
}

function anyType(types: string[]): string {
  return `(${types.map((name) => `"${MARKS.type}${name}"`).join(' OR ')})`;
}
