export const sql = `
  -- Ids only. They say which files of the trash are to be deleted, and whose history an erased attachment shared.
  CREATE TABLE erased_items (id TEXT PRIMARY KEY, parent_id TEXT) STRICT, WITHOUT ROWID;

  -- Erasures are counted. The others say up to which of them the catalogue was rewritten, and all was done.
  CREATE TABLE erasures (begun INTEGER NOT NULL, rewritten INTEGER NOT NULL, finished INTEGER NOT NULL) STRICT;
  -- Earlier formats deleted only rows. A gap in the items' numbers shows that they did.
  INSERT INTO erasures SELECT count(*) < coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'items'), 0), 0, 0 FROM items;

  -- Until when an endpoint asked to be left alone, in milliseconds since 1970.
  ALTER TABLE webhooks ADD COLUMN paused_until INTEGER NOT NULL DEFAULT 0;
`;
