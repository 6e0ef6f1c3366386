import type { Item } from '../../../contract/item.ts';
import { titleOf } from '../../../contract/item.ts';
import { BARRIER, fold, tokensOf, tokensOfFolded } from '../../../contract/query/fold.ts';
import type { Phrase } from '../../../contract/query/terms.ts';
import { collectDeadText } from '../../v8-tuning.ts';
import type { Connection } from '../sqlite/connection.ts';
import { hasTextToRead, typesOf } from './file-types.ts';
import { MARKS, marked, matchPhrase } from './marks.ts';
import { lengthOf, PASSAGE_OVERLAP, sortKey, type TextWords, type Words, wordsOf } from './words.ts';

/** As in the triggers that delete passages. */
const PASSAGES_PER_ITEM = 4096;
/** About 25 people. The parts of a message with more get no copy of its recipients: `to:` reaches down to them instead. */
const LONGEST_HANDED_DOWN = 1500;
const RECIPIENT_TOKENS = new RegExp(` ${MARKS.to}\\S*`, 'g');

/** Makes an item findable, and queues a file for `readPendingText`. A parent must be indexed before its children. */
export function indexItem(catalogue: Connection, number: number, item: Item, words: Words): void {
  writeEntry(catalogue, number, item, words);
  writeTitle(catalogue, number, item);
  if (hasTextToRead(item)) catalogue.sql('INSERT INTO unread_texts (number) VALUES (?)').run(number);
}

/** Parents first. Any delete makes FTS5 write out its buffer, so all the old entries go before the first new one comes. */
export function indexTexts(catalogue: Connection, texts: { number: number; item: Item; body: TextWords }[]): void {
  for (const { number } of texts) catalogue.sql('DELETE FROM search_entries WHERE number = ?').run(number);
  for (const { number, item, body } of texts) writeEntry(catalogue, number, item, { ...wordsOf(item.name), body });
}

export function indexTitle(catalogue: Connection, number: number, item: Item): void {
  catalogue.sql('UPDATE search_entries SET title_key = ? WHERE number = ?').run(sortKey(titleOf(item)), number);
  catalogue.sql('DELETE FROM title_tokens WHERE rowid = ?').run(number);
  writeTitle(catalogue, number, item);
}

/** For an item that stays, and is about to be indexed again. */
export function unindexItem(catalogue: Connection, number: number): void {
  // A trigger takes its text out of the index with it.
  catalogue.sql('DELETE FROM search_entries WHERE number = ?').run(number);
  catalogue.sql('DELETE FROM title_tokens WHERE rowid = ?').run(number);
}

function writeTitle(catalogue: Connection, number: number, { subject, name, renamedTo }: Item): void {
  catalogue
    .sql('INSERT INTO title_tokens (rowid, subject, name) VALUES (?, ?, ?)')
    .run(number, tokensOf(subject ?? ''), `${tokensOf(name)} ${BARRIER} ${tokensOf(renamedTo ?? '')}`);
}

function writeEntry(catalogue: Connection, number: number, item: Item, words: Words): void {
  const { senderKey = '', people = '', headers = '' } = peopleOf(catalogue, item, words.message) ?? {};
  const isCircular = people.length > LONGEST_HANDED_DOWN;
  const handedDown = isCircular ? people.replace(RECIPIENT_TOKENS, '') : people;
  catalogue
    .sql('INSERT INTO search_entries VALUES (?, ?, ?, ?, ?)')
    .run(number, item.renamedTo ? sortKey(titleOf(item)) : words.titleKey, senderKey, handedDown, headers);

  const flags = `${item.parentId === null ? MARKS.top : ''} ${isCircular ? MARKS.circular : ''}`;
  const filters = `${flags} ${marked(MARKS.type, typesOf(item).join(' '))} ${people}`;
  catalogue
    .sql('INSERT INTO item_tokens (rowid, tokens) VALUES (?, ?)')
    .run(number, withBody(`${filters} ${words.tokens} ${BARRIER} `, words.body));
  storePassages(catalogue, number, words.body);
  collectDeadText(lengthOf(words.body));
}

function withBody(opening: string, { passages, spellings }: TextWords): string {
  // One join, since each copy of a long text takes up to 20 MB.
  return [opening, ...passages.map(({ folded }) => folded), spellings].join('');
}

/** A message without a sender or without recipients, such as a winmail.dat, has those of what it came out of. */
function peopleOf(catalogue: Connection, { parentId }: Item, own: Words['message']): Words['message'] {
  const [hasSender, hasRecipients] = [MARKS.from, MARKS.to].map((mark) => own?.people.includes(mark));
  if (hasSender && hasRecipients) return own;
  const inherited = inheritedFrom(catalogue, parentId);
  if (!own || !inherited) return own ?? inherited;
  const isMissing = (token: string): boolean => (token.startsWith(MARKS.to) ? !hasRecipients : !hasSender);
  const people = [own.people, ...inherited.people.split(' ').filter(isMissing)].join(' ');
  return { ...own, people, senderKey: own.senderKey || inherited.senderKey };
}

function inheritedFrom(catalogue: Connection, parentId: string | null): Words['message'] {
  if (parentId === null) return undefined;
  return catalogue
    .sql<Words['message']>(`
      SELECT sender_key AS senderKey, people, '' AS headers FROM search_entries
      WHERE number = (SELECT number FROM items WHERE id = ?)`)
    .get(parentId);
}

/** Each token carries its item's number, so that looking into one text costs the same however many there are. */
function markOf(number: number): string {
  return number.toString(36) + MARKS.type;
}

function storePassages(catalogue: Connection, number: number, { passages }: TextWords): void {
  for (const [place, { text, folded }] of passages.entries()) {
    const id = number * PASSAGES_PER_ITEM + place;
    catalogue.sql('INSERT INTO passages VALUES (?, ?)').run(id, text);
    // A snippet reads the first in any case.
    if (place === 0) continue;
    const tokens = tokensOfFolded(folded + fold(passages[place + 1]?.text.slice(0, PASSAGE_OVERLAP) ?? ''));
    catalogue.sql('INSERT INTO passage_tokens (rowid, tokens) VALUES (?, ?)').run(id, marked(markOf(number), tokens));
  }
}

export function openingPassage(catalogue: Connection, number: number): string {
  return passageAt(catalogue, number * PASSAGES_PER_ITEM);
}

/** The first passage after the opening one that has all of the phrases, or else any. */
export function laterPassageWith(catalogue: Connection, number: number, phrases: Phrase[]): string | undefined {
  const hasMore = catalogue.sql('SELECT 1 FROM passages WHERE id = ?').get(number * PASSAGES_PER_ITEM + 1);
  if (!hasMore) return undefined;
  const terms = phrases.map((phrase) => matchPhrase(markOf(number), phrase));
  const first = catalogue.sql<number>('SELECT rowid FROM passage_tokens(?) LIMIT 1').pluck();
  const id = first.get(terms.join(' AND ')) ?? (terms.length > 1 ? first.get(terms.join(' OR ')) : undefined);
  return id === undefined ? undefined : passageAt(catalogue, id);
}

/** The start of a message's body or of the text read from a file, or null if there is none, or none yet. */
export function storedTextOf(catalogue: Connection, id: string, maxCharacters: number): string | null {
  const passages = catalogue.sql<string>(`
    SELECT text FROM items JOIN passages
      ON passages.id BETWEEN number * ${PASSAGES_PER_ITEM} AND (number + 1) * ${PASSAGES_PER_ITEM} - 1
    WHERE items.id = ? ORDER BY passages.id`);
  let text = '';
  for (const passage of passages.pluck().iterate(id)) {
    text += passage;
    if (text.length >= maxCharacters) break;
  }
  return text === '' ? null : text.slice(0, maxCharacters);
}

function passageAt(catalogue: Connection, id: number): string {
  const statement = catalogue.sql<string>('SELECT text FROM passages WHERE id IN (?, ?) ORDER BY id');
  const [text = '', next = ''] = statement.pluck().all(id, id + 1);
  return text + next.slice(0, PASSAGE_OVERLAP);
}
