export const sql = `
  -- Items that have yet to be read by today's readers. A format whose readers find more fills it again.
  CREATE TABLE outdated_items (number INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE) STRICT;
  INSERT INTO outdated_items SELECT number FROM items;

  CREATE INDEX erased_by_parent ON erased_items (parent_id) WHERE parent_id NOT NULL;

  -- Items that may have lost a child to an erasure which left no record, only a gap in the numbers. A message's parts
  -- were numbered right after it, and a mailbox's messages at any time after it.
  CREATE TABLE possibly_trimmed (number INTEGER PRIMARY KEY REFERENCES items (number) ON DELETE CASCADE) STRICT;
  WITH RECURSIVE
    before_gaps AS (
      SELECT number, parent_id FROM items AS item
      WHERE number < (SELECT seq FROM sqlite_sequence WHERE name = 'items')
        AND NOT EXISTS (SELECT 1 FROM items WHERE number = item.number + 1)),
    around AS (
      SELECT * FROM before_gaps UNION
      SELECT items.number, items.parent_id FROM around JOIN items ON items.id = around.parent_id)
  INSERT INTO possibly_trimmed
  SELECT number FROM items WHERE kind = 'message' AND number IN (SELECT number FROM around)
  UNION SELECT number FROM items WHERE kind = 'mailbox' AND number <= (SELECT max(number) FROM before_gaps);
`;
