export const sql = `
  CREATE TABLE search_entries (
    number     INTEGER PRIMARY KEY, -- the item's
    title_key  TEXT NOT NULL,
    sender_key TEXT NOT NULL,       -- an attachment has its message's, and its people too
    people     TEXT NOT NULL,       -- tokens for from: and to:
    headers    TEXT NOT NULL        -- as shown in a snippet
  ) STRICT;
  CREATE INDEX search_entries_by_title ON search_entries (title_key);
  CREATE INDEX search_entries_by_sender ON search_entries (sender_key);

  -- One row an item. Text is folded before it gets here, so the tokenizer only splits at spaces. Without the prefix
  -- indexes, the first letters of a search would merge the entries of thousands of words.
  CREATE VIRTUAL TABLE item_tokens USING fts5 (
    tokens, content = '', contentless_delete = 1, tokenize = 'ascii', prefix = '1 2 3'
  );

  -- Bodies and the text of files, in pieces, so that a snippet never reads a whole book.
  CREATE TABLE passages (
    id   INTEGER PRIMARY KEY, -- the item's number times 4096, plus the passage's place
    text TEXT NOT NULL
  ) STRICT;
  CREATE VIRTUAL TABLE passage_tokens USING fts5 (tokens, content = '', contentless_delete = 1, tokenize = 'ascii');

  CREATE TABLE unread_texts (
    number        INTEGER PRIMARY KEY,
    attempts      INTEGER NOT NULL DEFAULT 0, -- counted beforehand, as a file may kill whoever reads it
    claimed_by    TEXT,
    claimed_until INTEGER
  ) STRICT;

  CREATE INDEX items_by_date ON items (dated_at);
  CREATE INDEX items_by_size ON items (size);
  CREATE INDEX shown_children ON items (parent_id, trashed_with) WHERE parent_id IS NOT NULL AND inline = 0;
  CREATE INDEX items_needing_attention ON items (status) WHERE status <> 'ok';
  CREATE INDEX messages_by_sender ON items (sender_address COLLATE NOCASE, sender_name)
    WHERE kind = 'message' AND trashed_with IS NULL;

  CREATE TRIGGER item_deleted AFTER DELETE ON items BEGIN
    DELETE FROM search_entries WHERE number = old.number;
  END;
  CREATE TRIGGER search_entry_deleted AFTER DELETE ON search_entries BEGIN
    DELETE FROM item_tokens WHERE rowid = old.number;
    DELETE FROM passages WHERE id BETWEEN old.number * 4096 AND old.number * 4096 + 4095;
    DELETE FROM unread_texts WHERE number = old.number;
  END;
  CREATE TRIGGER passage_deleted AFTER DELETE ON passages WHEN old.id % 4096 > 0 BEGIN
    DELETE FROM passage_tokens WHERE rowid = old.id;
  END;
`;
