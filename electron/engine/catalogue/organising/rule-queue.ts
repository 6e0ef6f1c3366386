import type { Mask } from '../search/mask.ts';
import { readMask } from '../search/read-mask.ts';
import type { Connection } from '../sqlite/connection.ts';

const PAGE_ROWS = 1000;

/** An item that was stored in one step with all its parts: an input, or something that came out of a container. */
export interface NewInput {
  number: number;
  id: string;
}

const NUMBER_OF = '(SELECT number FROM items WHERE id = ?)';

const WITH_PARTS = `
  WITH RECURSIVE parts AS (
    SELECT number, id, kind, unfinished FROM items WHERE id = ? UNION ALL
    SELECT items.number, items.id, items.kind, items.unfinished
    FROM parts JOIN items ON items.parent_id = parts.id AND parts.kind <> 'mailbox' WHERE +trashed_with IS NULL)`;

const WAITING_AROUND = `
  WITH RECURSIVE around (id) AS (
    SELECT parent_id FROM items WHERE id = ? UNION ALL
    SELECT parent_id FROM around JOIN items USING (id) WHERE kind <> 'mailbox')
  SELECT 1 FROM around JOIN items USING (id)
  WHERE kind <> 'mailbox' AND (unfinished OR number IN (SELECT number FROM rule_inputs))`;

/** An input and its parts, parents first, less the messages of a mailbox, which are inputs themselves. */
export function numbersOfInput(catalogue: Connection, id: string): number[] {
  return catalogue.sql<number>(`${WITH_PARTS} SELECT number FROM parts ORDER BY number`).pluck().all(id);
}

/** What the rules still have to do. What is in the trash waits there until it is restored. */
export class RuleQueue {
  constructor(private readonly catalogue: Connection) {}

  /** The next page of inputs, oldest first. */
  inputsAfter(number: number, { withFailed }: { withFailed: boolean }): NewInput[] {
    const page = this.catalogue.sql<NewInput>(`
      SELECT number, id FROM rule_inputs CROSS JOIN items USING (number)
      WHERE number > ? AND failed <= ? AND trashed_with IS NULL ORDER BY rule_inputs.number LIMIT ${PAGE_ROWS}`);
    return page.all(number, Number(withFailed));
  }

  /**
   * The numbers of its parts. Undefined while one's text is unread or one is still being unpacked, and while it is
   * itself a part of an input that waits.
   */
  partsIfRead({ id }: NewInput): number[] | undefined {
    if (this.catalogue.sql(WAITING_AROUND).get(id)) return undefined;
    const unread = `${WITH_PARTS} SELECT 1 FROM parts WHERE unfinished OR number IN (SELECT number FROM unread_texts)`;
    return this.catalogue.sql(unread).get(id) ? undefined : numbersOfInput(this.catalogue, id);
  }

  /** Takes those of its parts along that wait too. False if another process has dealt with it, or it is in the trash. */
  takeInput(id: string, parts: number[]): boolean {
    const take = this.catalogue.sql(`
      DELETE FROM rule_inputs WHERE number = (SELECT number FROM items WHERE id = ? AND trashed_with IS NULL)`);
    if (take.run(id).changes === 0) return false;
    const along = 'DELETE FROM rule_inputs WHERE number IN (SELECT value FROM json_each(?))';
    if (parts.length > 1) this.catalogue.sql(along).run(JSON.stringify(parts));
    return true;
  }

  failInput(id: string): void {
    this.catalogue.sql(`UPDATE rule_inputs SET failed = 1 WHERE number = ${NUMBER_OF}`).run(id);
  }

  /** Does nothing if the rule was removed meanwhile. */
  addCopy(ruleId: string, id: string): void {
    const insert = `INSERT OR IGNORE INTO rule_copies (number, rule_id) SELECT ${NUMBER_OF}, id FROM rules WHERE id = ?`;
    this.catalogue.sql(insert).run(id, ruleId);
  }

  /** The items that a rule has yet to copy. */
  copiesOf(ruleId: string, { withFailed }: { withFailed: boolean }): Mask {
    const copies = `(SELECT number AS rowid FROM rule_copies CROSS JOIN items USING (number)
      WHERE rule_id = ? AND failed <= ${Number(withFailed)} AND trashed_with IS NULL)`;
    return readMask(this.catalogue, [copies, ruleId]);
  }

  hasCopy(ruleId: string, id: string): boolean {
    const copy = this.catalogue.sql(`
      SELECT 1 FROM items JOIN rule_copies USING (number) WHERE id = ? AND rule_id = ? AND trashed_with IS NULL`);
    return copy.get(id, ruleId) !== undefined;
  }

  finishCopy(ruleId: string, id: string): void {
    this.catalogue.sql(`DELETE FROM rule_copies WHERE number = ${NUMBER_OF} AND rule_id = ?`).run(id, ruleId);
  }

  failCopy(ruleId: string, id: string): void {
    this.catalogue.sql(`UPDATE rule_copies SET failed = 1 WHERE number = ${NUMBER_OF} AND rule_id = ?`).run(id, ruleId);
  }

  has(work: 'inputs' | 'copies', { withFailed }: { withFailed: boolean }): boolean {
    return this.catalogue.sql(`SELECT 1 FROM rule_${work} WHERE failed <= ?`).get(Number(withFailed)) !== undefined;
  }
}
