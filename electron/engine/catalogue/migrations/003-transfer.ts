export const sql = `
  -- An item that was imported without its parent, and where it belongs once that arrives.
  CREATE TABLE origins (
    id          TEXT PRIMARY KEY REFERENCES items (id) ON DELETE CASCADE,
    parent_id   TEXT NOT NULL,
    parent_path TEXT NOT NULL,
    path        TEXT NOT NULL
  ) STRICT, WITHOUT ROWID;

  -- What was taken from a watched folder. A row outlives its item, so that what staff removed stays removed.
  CREATE TABLE watched_files (
    folder   TEXT NOT NULL,
    path     TEXT NOT NULL, -- relative to the folder
    size     INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    sha256   TEXT NOT NULL,
    PRIMARY KEY (folder, path)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX watched_files_by_hash ON watched_files (folder, sha256);
`;
