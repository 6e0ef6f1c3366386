export const sql = `
  -- Each item's file as it was last seen. An item of an earlier format gets its row at the first rescan.
  CREATE TABLE stamps (
    number       INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE,
    inode        REAL,
    modified     REAL,
    editable     INTEGER NOT NULL DEFAULT 0, -- staff put the file there, and may go on editing it
    taken_in_at  INTEGER,                    -- when a rescan found it new, in milliseconds since 1970
    folder_level INTEGER,                    -- of an item in the trash: which folder above it was still there,
    folder_stamp TEXT                        -- and what tells that folder from others
  ) STRICT;
  CREATE INDEX stamps_taken_in ON stamps (taken_in_at) WHERE taken_in_at IS NOT NULL;

  -- The rows that were changed or deleted, latest last, for the recovery copy to follow.
  CREATE TABLE touched_items (serial INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL UNIQUE) STRICT;
  CREATE TRIGGER item_touched AFTER UPDATE ON items BEGIN
    DELETE FROM touched_items WHERE number = old.number;
    INSERT INTO touched_items (number) VALUES (old.number);
  END;
  CREATE TRIGGER deleted_item_touched AFTER DELETE ON items BEGIN
    DELETE FROM touched_items WHERE number = old.number;
    INSERT INTO touched_items (number) VALUES (old.number);
  END;
`;
