export const sql = `
  -- What happened to which item or webhook. It holds no words of theirs, so a row may outlive what it is about.
  CREATE TABLE changes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    at     TEXT NOT NULL,
    actor  TEXT NOT NULL, -- account@computer
    action TEXT NOT NULL,
    id     TEXT NOT NULL
  ) STRICT;

  -- Format 4 gave what came out of a file in the library's root a path that began with a slash.
  UPDATE OR IGNORE items SET path = ltrim(path, '/'), path_key = ltrim(path_key, '/')
  WHERE path_key > '/' AND path_key < '0';
  UPDATE origins SET path = ltrim(path, '/'), parent_path = ltrim(parent_path, '/');
`;
