export const sql = `
  -- A view of item_tokens, with a row for each occurrence of a token, which can be read by ranges of tokens.
  CREATE VIRTUAL TABLE token_occurrences USING fts5vocab (item_tokens, instance);

  -- They are stored again, with those of whole words.
  DELETE FROM stored_masks;
`;
