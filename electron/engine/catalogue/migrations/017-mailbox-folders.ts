export const sql = `
  -- The tree shows these few among all the folders that messages have to themselves.
  CREATE INDEX mailboxes_by_own_folder ON items (own_key) WHERE own_key IS NOT NULL AND kind = 'mailbox';
`;
