import type { Connection } from '../sqlite/connection.ts';
import { marked } from './fold.ts';
import { MARKS, matchPhrase } from './marks.ts';
import type { Phrase } from './query.ts';
import { PASSAGE_OVERLAP, type TextWords } from './words.ts';

/** As in the triggers that delete passages. */
const PASSAGES_PER_ITEM = 4096;

/** Each token carries its item's number, so that looking into one text costs the same however many there are. */
function markOf(number: number): string {
  return number.toString(36) + MARKS.type;
}

export function storePassages(catalogue: Connection, number: number, { passages }: TextWords): void {
  for (const [place, { text, tokens }] of passages.entries()) {
    const id = number * PASSAGES_PER_ITEM + place;
    catalogue.sql('INSERT INTO passages VALUES (?, ?)').run(id, text);
    if (place === 0) continue;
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
