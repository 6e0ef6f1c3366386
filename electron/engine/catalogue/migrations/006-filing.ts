/** The folder part of a path column. */
const folderOf = (column: string): string => `rtrim(rtrim(${column}, replace(${column}, '/', '')), '/')`;
const MONTH = '[0-9][0-9][0-9][0-9]/[0-9][0-9]';

export const sql = `
  ALTER TABLE items ADD COLUMN tags TEXT NOT NULL DEFAULT '[]'; -- a JSON array
  ALTER TABLE items ADD COLUMN note TEXT;
  ALTER TABLE items ADD COLUMN renamed_to TEXT;
  ALTER TABLE items ADD COLUMN source_path TEXT;
  ALTER TABLE items ADD COLUMN modified_at TEXT;
  ALTER TABLE items ADD COLUMN own_key TEXT;  -- like path_key, of the folder that a message or mailbox has to itself
  ALTER TABLE items ADD COLUMN home_key TEXT; -- of the folder that lists a top-level item or a mailbox's message
  ALTER TABLE items ADD COLUMN filed_by TEXT; -- person or rule; null while it is not filed

  -- Until now such a folder always lay within a month. A message that a rebuild found anywhere else has none.
  UPDATE items SET own_key = ${folderOf('path_key')}
  WHERE kind IN ('message', 'mailbox') AND path_key GLOB '${MONTH}/*/*';
  UPDATE items SET own_key = NULL
  WHERE own_key = (SELECT ${folderOf('parents.path_key')} FROM items AS parents WHERE parents.id = items.parent_id);
  UPDATE items SET own_key = NULL
  WHERE own_key NOT NULL AND number NOT IN (SELECT min(number) FROM items WHERE own_key NOT NULL GROUP BY own_key);
  CREATE INDEX items_by_own_folder ON items (own_key, kind) WHERE own_key IS NOT NULL;

  UPDATE items SET home_key = ${folderOf('coalesce(own_key, path_key)')}
  WHERE parent_id IS NULL OR mailbox_key IS NOT NULL;
  UPDATE items SET home_key = substr(home_key, 1, 7) WHERE parent_id IS NULL AND home_key GLOB '${MONTH}/*'
    AND home_key IN (SELECT own_key FROM items WHERE own_key NOT NULL);
  UPDATE items SET filed_by = 'person' WHERE parent_id IS NULL AND home_key <> '' AND home_key NOT GLOB '${MONTH}';
  CREATE INDEX items_by_home ON items (home_key, trashed_with, own_key) WHERE home_key IS NOT NULL;

  CREATE TABLE item_tags (
    tag_key TEXT NOT NULL, -- the tag without regard to case
    number  INTEGER NOT NULL,
    tag     TEXT NOT NULL,
    PRIMARY KEY (tag_key, number)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX item_tags_by_item ON item_tags (number);

  -- The words of tags, notes and new names. They are apart from item_tokens, whose rows can only be replaced whole.
  CREATE VIRTUAL TABLE label_tokens USING fts5 (tokens, content = '', contentless_delete = 1, tokenize = 'ascii');

  CREATE TRIGGER labelled_item_deleted AFTER DELETE ON items
  WHEN old.tags <> '[]' OR old.note NOT NULL OR old.renamed_to NOT NULL BEGIN
    DELETE FROM item_tags WHERE number = old.number;
    DELETE FROM label_tokens WHERE rowid = old.number;
  END;

  CREATE TABLE saved_searches (
    id       TEXT PRIMARY KEY,
    name     TEXT NOT NULL,
    name_key TEXT NOT NULL UNIQUE,
    search   TEXT NOT NULL -- a JSON object
  ) STRICT;
`;
