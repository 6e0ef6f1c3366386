export const sql = `
  -- In milliseconds since 1970. Null while it is as it was stored.
  ALTER TABLE items ADD COLUMN path_edited_at INTEGER;
  ALTER TABLE items ADD COLUMN tags_edited_at INTEGER;
  ALTER TABLE items ADD COLUMN note_edited_at INTEGER;

  -- Tells the archives of one library from those of another.
  CREATE TABLE library (id TEXT NOT NULL) STRICT;
  INSERT INTO library VALUES (lower(hex(randomblob(16))));

  -- The latest list of folders that was imported from each library.
  CREATE TABLE imported_folders (
    library TEXT PRIMARY KEY,
    at      TEXT NOT NULL,
    digests TEXT NOT NULL -- a JSON array
  ) STRICT;
`;
