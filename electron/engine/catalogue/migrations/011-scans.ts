export const sql = `
  ALTER TABLE items ADD COLUMN scan TEXT; -- waiting, read or failed; null unless it has scanned pages

  -- A row for each scanned page. Those without a text are the queue.
  CREATE TABLE scanned_pages (
    number        INTEGER NOT NULL REFERENCES items (number) ON DELETE CASCADE,
    page          INTEGER NOT NULL,           -- from 0
    language      TEXT,                       -- that it was read in, or is to be read again in
    problem       TEXT,                       -- why it could not be read
    attempts      INTEGER NOT NULL DEFAULT 0, -- counted beforehand, as a page may kill whoever reads it
    claimed_by    TEXT,
    claimed_until INTEGER,
    text          TEXT,
    boxes         BLOB,                       -- four 16-bit numbers a word
    PRIMARY KEY (number, page)
  ) STRICT;
  CREATE INDEX waiting_pages ON scanned_pages (number DESC, page) WHERE text IS NULL;

  -- Files that an earlier format stored without looking for scanned pages. They are not put in unread_texts at once,
  -- since the next "add" would wait for them all.
  CREATE TABLE possible_scans (number INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE) STRICT;
  INSERT INTO possible_scans
    SELECT number FROM items WHERE kind = 'file' AND NOT inline AND status <> 'locked' AND size > 0
      AND (media_type IN ('application/pdf', 'image/tiff', 'image/jpeg', 'image/png') OR name LIKE '%.pdf');

  -- Scans that still waited when the rules ran on their input. Each is an input itself once it has been read.
  CREATE TABLE rule_scans (number INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE) STRICT;
  CREATE TRIGGER scan_read AFTER UPDATE OF scan ON items WHEN old.scan = 'waiting' AND new.scan IS NOT 'waiting' BEGIN
    INSERT OR IGNORE INTO rule_inputs (number) SELECT number FROM rule_scans WHERE number = old.number;
  END;

  CREATE TRIGGER scan_replaced AFTER UPDATE OF sha256 ON items WHEN new.sha256 <> old.sha256 BEGIN
    DELETE FROM scanned_pages WHERE number = old.number;
    UPDATE items SET scan = NULL WHERE number = old.number AND scan NOT NULL;
  END;
`;
