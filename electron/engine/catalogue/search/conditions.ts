import type { Condition } from '../../../contract/query/parse.ts';
import type { Term } from '../../../contract/query/terms.ts';
import { SHOWN_CHILDREN, WRAPPERS } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { addPartsOfCirculars, recipientSource } from './addresses.ts';
import { ItemTree } from './item-tree.ts';
import { MARKS, matchPhrase, matchTypes, senderToken } from './marks.ts';
import type { Mask } from './mask.ts';
import { keptMask, readMask, type Source } from './read-mask.ts';
import { isAtHand, readTokens } from './read-tokens.ts';
import { folderSource, tagMask } from './scopes.ts';

export const MESSAGES = matchTypes(['message']);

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
    const known = distinct.filter((expression) => isAtHand(this.catalogue, expression));
    const knownMasks = known.map((expression) => this.#tokens(expression));
    const unread = distinct.filter((expression) => !known.includes(expression));
    if (unread.length > 0) {
      const rare = known.find((_, index) => isRare(knownMasks[index]));
      masks.push(this.#tokens([...unread, rare].filter(Boolean).join(' AND ')));
    }
    return [...masks, ...knownMasks].reduce((all, mask) => all.intersect(mask));
  }

  #meeting(condition: Condition): Mask {
    if (condition.kind === 'not') return this.#meeting(condition.part).invert();
    if ('parts' in condition) {
      const { kind, parts } = condition;
      if (kind === 'all') return this.meetingAll(parts);
      return parts.map((part) => this.#meeting(part)).reduce((any, mask) => any.unite(mask));
    }
    const mask = this.#meetingTerm(condition);
    return this.#reachesUp(condition) ? ItemTree.of(this.catalogue).addAncestors(mask.intersect(this.searched)) : mask;
  }

  #meetingTerm(term: Term): Mask {
    const expression = itemTokensOf(term) ?? '';
    switch (term.kind) {
      case 'words':
        return this.#tokens(expression).unite(this.#read(['label_tokens(?)', expression]));
      case 'name':
        return this.#read(['title_tokens(?)', `name : ${matchPhrase('', term.phrase)}`]);
      case 'subject': {
        const messages = this.#read(['title_tokens(?)', `subject : ${matchPhrase('', term.phrase)}`]);
        return ItemTree.of(this.catalogue).addDescendants(messages, this.#tokens(MESSAGES));
      }
      case 'has-attachment': {
        const tree = ItemTree.of(this.catalogue);
        const holders = tree.parentsOf(this.#read([SHOWN_CHILDREN]).intersect(this.searched));
        const wrapping = tree.parentsOf(this.#read([WRAPPERS]).intersect(holders));
        return holders.unite(wrapping).intersect(this.#tokens(MESSAGES));
      }
      case 'to':
        return this.#kept(term, () => addPartsOfCirculars(this.catalogue, this.#tokens(expression)));
      case 'recipient':
        return this.#kept(term, () => this.#read(recipientSource(this.catalogue, term.address)));
      case 'in':
        return this.#kept(term, () => this.#read(folderSource(this.catalogue, term.name)));
      case 'tag':
        return tagMask(this.catalogue, term.name);
      default:
        return 'time' in term ? this.#read([DATE_RANGES[term.kind], term.time]) : this.#tokens(expression);
    }
  }

  /** Its expression in `item_tokens`, if that alone decides it. Such terms share one pass. */
  #expressionOf(condition: Condition): string | undefined {
    if (condition.kind === 'not' || 'parts' in condition || this.#reachesUp(condition)) return undefined;
    const expression = itemTokensOf(condition);
    const isInLabels =
      condition.kind === 'words' && this.catalogue.sql('SELECT 1 FROM label_tokens(?)').get(expression);
    return isInLabels || condition.kind === 'to' ? undefined : expression;
  }

  #reachesUp({ kind }: Term): boolean {
    return this.listsOnlyMessages && FROM_ATTACHMENTS.includes(kind);
  }

  /** For a term that takes more than one reading. */
  #kept(term: Term, make: () => Mask): Mask {
    return keptMask(this.catalogue, JSON.stringify(term), make);
  }

  #tokens(expression: string): Mask {
    return readTokens(this.catalogue, expression);
  }

  #read(source: Source): Mask {
    return readMask(this.catalogue, source);
  }
}

/** Beside such a word, FTS5 skips most matches of the others, which pays for reading it again. */
function isRare(mask: Mask | undefined): boolean {
  return mask !== undefined && mask.size < mask.end * RARE_SHARE;
}

function itemTokensOf(term: Term): string | undefined {
  if (term.kind === 'type') return matchTypes(term.types);
  if (term.kind === 'sender') return senderToken(term.address);
  if (term.kind === 'words' || term.kind === 'from' || term.kind === 'to') {
    return matchPhrase(MARKS[term.kind], term.phrase);
  }
  return undefined;
}
