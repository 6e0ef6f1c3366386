export const sql = `
  -- For subject: and name:. Apart from item_tokens, whose rows can only be replaced whole.
  CREATE VIRTUAL TABLE title_tokens USING fts5 (subject, name, content = '', contentless_delete = 1, tokenize = 'ascii');
  INSERT INTO title_tokens (rowid, subject, name)
  SELECT number, tokens_of(coalesce(subject, '')), tokens_of(name) || ' ¶ ' || tokens_of(coalesce(renamed_to, '')) FROM items;

  CREATE TRIGGER titled_item_deleted AFTER DELETE ON items BEGIN
    DELETE FROM title_tokens WHERE rowid = old.number;
  END;

  CREATE INDEX items_by_arrival ON items (added_at);
`;
