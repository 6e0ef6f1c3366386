export const sql = `
  -- Which of 16,384 neighbouring items match a common expression in item_tokens, at a bit each.
  CREATE TABLE stored_masks (
    expression TEXT NOT NULL,
    block      INTEGER NOT NULL, -- the items' numbers divided by 16,384
    bits       BLOB NOT NULL,
    UNIQUE (expression, block)
  ) STRICT;
  CREATE INDEX stored_masks_by_block ON stored_masks (block);

  -- An entry is changed only by deleting it first, and new items get higher numbers than any block has.
  CREATE TRIGGER block_changed AFTER DELETE ON search_entries BEGIN
    DELETE FROM stored_masks WHERE block = old.number / 16384;
  END;
`;
