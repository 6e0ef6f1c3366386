export const sql = `
  CREATE TABLE rules (
    number       INTEGER PRIMARY KEY AUTOINCREMENT, -- they run in this order
    id           TEXT NOT NULL UNIQUE,
    name         TEXT NOT NULL,
    query        TEXT NOT NULL,
    to_pattern   TEXT,
    name_pattern TEXT,
    tags         TEXT NOT NULL, -- a JSON array
    copy_to      TEXT,
    attachments  TEXT NOT NULL  -- a JSON array, or null
  ) STRICT;

  -- What the rules still have to do. These hold no words of an item's, and their rows go when it does.
  CREATE TABLE rule_inputs (
    number INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE,
    failed INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE TABLE rule_copies (
    number  INTEGER NOT NULL REFERENCES items (number) ON DELETE CASCADE,
    rule_id TEXT NOT NULL REFERENCES rules (id) ON DELETE CASCADE,
    failed  INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (number, rule_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX rule_copies_by_rule ON rule_copies (rule_id, failed);

  -- In the transaction that stores an input, so that no kill can come between.
  CREATE TRIGGER input_added AFTER INSERT ON changes WHEN new.action = 'added' AND EXISTS (SELECT 1 FROM rules) BEGIN
    INSERT OR IGNORE INTO rule_inputs (number) SELECT number FROM items WHERE id = new.id;
  END;
`;
