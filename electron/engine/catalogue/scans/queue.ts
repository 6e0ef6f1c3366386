import { mayBeAlive, newClaimant, type Postponed, Postponements } from '../claims.ts';
import type { Connection } from '../sqlite/connection.ts';

/** Outlasts the reading of any page. */
const LEASE_MS = 6 * 60_000;
const FILES_EXAMINED_AT_ONCE = 32;
/** A long scan is indexed as it goes, after each so many pages. */
const PAGES_BETWEEN_INDEXING = 20;

const IN_SCOPE = `trashed_with IS NULL AND (@scope IS NULL OR number IN (SELECT value FROM json_each(@scope)))`;
const WAITING = `
  FROM scanned_pages INDEXED BY waiting_pages CROSS JOIN items USING (number)
  WHERE text IS NULL AND ${IN_SCOPE} AND number NOT IN (SELECT value FROM json_each(@postponed))`;
const POSSIBLE = `
  SELECT number FROM possible_scans CROSS JOIN items USING (number) WHERE ${IN_SCOPE}
  ORDER BY possible_scans.number DESC LIMIT ${FILES_EXAMINED_AT_ONCE}`;

const postponements = new Postponements();

export interface WaitingPage {
  number: number;
  id: string;
  page: number;
  /** Set if someone asked for it to be read again in this one. */
  language: string | null;
  /** Those that were begun and never finished. */
  attempts: number;
}

export interface PageReading {
  text: string;
  boxes?: Uint16Array;
  /** Why there is no text, as a clause. */
  problem?: string;
}

/** One reader's view of the pages that wait for OCR, newest file first. Any number of processes share the work. */
export class ScanQueue {
  readonly #name = newClaimant();
  readonly #postponed: Postponed;
  readonly #scope: string | null;

  /** With `numbers`, it sees only those items. */
  constructor(
    private readonly catalogue: Connection,
    numbers?: number[],
  ) {
    this.#postponed = postponements.forNewReader(catalogue);
    this.#scope = numbers ? JSON.stringify(numbers) : null;
  }

  get #filter(): { scope: string | null; postponed: string } {
    return { scope: this.#scope, postponed: JSON.stringify(this.#postponed.numbers()) };
  }

  /** Includes the pages that others are reading. */
  count(): number {
    return this.catalogue.sql<number>(`SELECT count(*) ${WAITING}`).pluck().get(this.#filter) ?? 0;
  }

  /** Whether files of an earlier format have yet to be looked into. */
  hasUnexamined(): boolean {
    return this.catalogue.sql(POSSIBLE).get(this.#filter) !== undefined;
  }

  /** Hands some of those to the text queue, whose reader finds their scanned pages. */
  examineSome(): void {
    for (const { number } of this.catalogue.sql<{ number: number }>(POSSIBLE).all(this.#filter)) {
      this.catalogue.sql('INSERT OR IGNORE INTO unread_texts (number) VALUES (?)').run(number);
      this.catalogue.sql('DELETE FROM possible_scans WHERE number = ?').run(number);
    }
  }

  /** The first that nobody is reading. */
  next(): WaitingPage | undefined {
    const pages = this.catalogue.sql<WaitingPage & { holder: string | null }>(`
      SELECT number, id, page, language, attempts, iif(claimed_until > @now, claimed_by, NULL) AS holder
      ${WAITING} ORDER BY scanned_pages.number DESC, page`);
    for (const { holder, ...page } of pages.iterate({ ...this.#filter, now: Date.now() })) {
      if (holder === null || !mayBeAlive(holder)) return page;
    }
    return undefined;
  }

  /** False if another reader was quicker. */
  claim(page: WaitingPage): boolean {
    const claim = this.catalogue.sql(`
      UPDATE scanned_pages SET attempts = attempts + 1, claimed_by = @name, claimed_until = @until
      WHERE number = @number AND page = @page AND text IS NULL AND attempts = @attempts`);
    return claim.run({ ...page, name: this.#name, until: Date.now() + LEASE_MS }).changes > 0;
  }

  release(page: WaitingPage, { failed }: { failed: boolean }): void {
    this.catalogue
      .sql(`
        UPDATE scanned_pages SET attempts = @attempts, claimed_by = NULL, claimed_until = NULL
        WHERE number = @number AND page = @page AND claimed_by = @name`)
      .run({ ...page, attempts: page.attempts + Number(failed), name: this.#name });
  }

  /** Does nothing if the file was erased or replaced meanwhile. */
  finish(page: WaitingPage, language: string, { text, boxes, problem }: PageReading): void {
    const update = this.catalogue.sql(`
      UPDATE scanned_pages
      SET text = @text, boxes = @boxes, problem = @problem, language = @language, claimed_by = NULL, claimed_until = NULL
      WHERE number = @number AND page = @page AND claimed_by = @name`);
    const bytes = boxes ? Buffer.from(boxes.buffer, boxes.byteOffset, boxes.byteLength) : null;
    const values = { ...page, text, boxes: bytes, problem: problem ?? null, language, name: this.#name };
    if (update.run(values).changes === 0) return;

    const left = this.catalogue.sql<number>('SELECT count(*) FROM scanned_pages WHERE number = ? AND text IS NULL');
    if ((left.pluck().get(page.number) ?? 0) % PAGES_BETWEEN_INDEXING > 0) return;
    // Replacing the row ends any reading of the file's text that began without this page.
    this.catalogue.sql('INSERT OR REPLACE INTO unread_texts (number) VALUES (?)').run(page.number);
  }

  postpone({ number }: WaitingPage): void {
    this.#postponed.add(number);
  }
}
