// `from:` and `to:` with a whole address. Tokens drop punctuation, so they cannot tell ann@ from mary.ann@.

import { tokensOf } from '../../../contract/query/fold.ts';
import type { Connection } from '../sqlite/connection.ts';
import { MARKS, marked } from './marks.ts';
import type { Mask } from './mask.ts';
import { addMatches, type Source } from './read-mask.ts';
import { readTokens } from './read-tokens.ts';

/** The people after To, Cc or Bcc in the headers that `wordsOf` wrote. */
const RECIPIENTS = /(?:^| · )(?:To|Cc|Bcc): (.*?)(?= · [\p{L} ]+: |$)/gsu;

/** It reaches through messages that have no recipients of their own. */
const WITH_ATTACHMENTS = `(WITH RECURSIVE tree (number) AS (
  SELECT value FROM json_each(?) UNION ALL
  SELECT children.number FROM tree CROSS JOIN items AS parents USING (number)
    CROSS JOIN items AS children ON children.parent_id = parents.id
  WHERE children.kind <> 'message' OR NOT EXISTS (
    SELECT 1 FROM search_entries AS entry, json_each('["To", "Cc", "Bcc"]') AS label
    WHERE entry.number = children.number AND instr(' · ' || headers, ' · ' || label.value || ': '))
) SELECT number AS rowid FROM tree)`;

/** For `to:` with words. Adds the parts of the circulars in `mask`, since they hold no recipients themselves. */
export function addPartsOfCirculars(catalogue: Connection, mask: Mask): Mask {
  const circulars = [...readTokens(catalogue, MARKS.circular).intersect(mask)];
  return addMatches(catalogue, [WITH_ATTACHMENTS, JSON.stringify(circulars)], mask);
}

/** The index narrows it down, and the headers of those messages decide. `address` is in lower case. */
export function recipientSource(catalogue: Connection, address: string): Source {
  const phrase = `"${marked(MARKS.to, tokensOf(address))}"`;
  const candidates = catalogue.sql<[number: number, headers: string]>(`
    SELECT number, headers FROM item_tokens(?) CROSS JOIN search_entries ON number = item_tokens.rowid
    WHERE headers <> ''`);
  const numbers: number[] = [];
  for (const [number, headers] of candidates.raw().iterate(phrase)) {
    if (isRecipient(headers, address)) numbers.push(number);
  }
  return [WITH_ATTACHMENTS, JSON.stringify(numbers)];
}

/** Each person is written as the name and then the address, with commas between people. */
function isRecipient(headers: string, address: string): boolean {
  return [...headers.matchAll(RECIPIENTS)].some(([, people = '']) =>
    ` ${people.toLowerCase()},`.includes(` ${address},`),
  );
}
