export const sql = `
  ALTER TABLE items ADD COLUMN card TEXT;       -- what kind of meeting, contact, task or note it is
  ALTER TABLE items ADD COLUMN plumbing TEXT;   -- a part of a message that nobody attached
  ALTER TABLE items ADD COLUMN reply_keys TEXT; -- JSON: hashes of a message's id, and of what it follows on from

  UPDATE items SET plumbing = role FROM (
    SELECT part.number AS found, CASE
      WHEN part.kind = 'message' THEN iif(parent.media_type <> part.media_type, 'wrapper', NULL)
      WHEN part.media_type = 'text/calendar' THEN iif(
        lower(part.name) IN ('attachment.ics', 'invite.ics', 'meeting.ics') OR EXISTS (
          SELECT 1 FROM items WHERE parent_id = parent.id AND name = 'attachment.ics' AND +sha256 = part.sha256),
        'invitation', NULL)
      WHEN lower(part.name) IN ('smime.p7m', 'attachment.p7m') THEN iif(parent.status = 'ok', 'signature', NULL)
      WHEN lower(part.name) IN (
        'smime.p7s', 'attachment.p7s', 'attachment.sig',
        'signature', 'signature.asc', 'openpgp_signature', 'openpgp_signature.asc') THEN 'signature'
    END AS role
    FROM items AS part CROSS JOIN items AS parent ON parent.id = part.parent_id
    WHERE parent.kind = 'message' AND (part.media_type LIKE '%pkcs7%' OR part.media_type LIKE '%pgp%'
      OR part.media_type IN ('application/vnd.ms-tnef', 'text/calendar'))
  ) WHERE number = found AND role NOT NULL;

  -- An Outlook item's type is among the headers that snippets show.
  WITH types (type, kind) AS (VALUES
    ('Appointment', 'appointment'), ('Changed occurrence', 'appointment'), ('Meeting notice', 'appointment'),
    ('Meeting request', 'invitation'), ('Meeting cancellation', 'cancellation'), ('Meeting accepted', 'accepted'),
    ('Meeting declined', 'declined'), ('Meeting tentatively accepted', 'tentative'), ('Contact', 'contact'),
    ('Contact group', 'group'), ('Task', 'task'), ('Task request', 'task'), ('Note', 'note'))
  UPDATE items SET card = typed.kind FROM (
    SELECT number AS found, kind FROM search_entries CROSS JOIN types
    WHERE instr(headers, 'Type: ') AND instr(' · ' || headers || ' · ', ' · Type: ' || type || ' · ')
  ) AS typed WHERE number = found;

  CREATE INDEX plumbing_by_parent ON items (parent_id, plumbing, status) WHERE plumbing NOT NULL;
  DROP INDEX shown_children;
  CREATE INDEX shown_children ON items (parent_id, trashed_with)
    WHERE parent_id IS NOT NULL AND inline = 0 AND (plumbing IS NULL OR status <> 'ok');

  CREATE TABLE reply_keys (
    key    INTEGER NOT NULL,
    is_own INTEGER NOT NULL,
    number INTEGER NOT NULL,
    PRIMARY KEY (key, is_own, number)
  ) STRICT, WITHOUT ROWID;
  CREATE TRIGGER reply_keys_deleted AFTER DELETE ON items WHEN old.reply_keys NOT NULL BEGIN
    DELETE FROM reply_keys
    WHERE key IN (SELECT atom FROM json_tree(old.reply_keys)) AND is_own IN (0, 1) AND number = old.number;
  END;
  CREATE TRIGGER reply_keys_replaced AFTER UPDATE OF reply_keys ON items WHEN old.reply_keys NOT NULL BEGIN
    DELETE FROM reply_keys
    WHERE key IN (SELECT atom FROM json_tree(old.reply_keys)) AND is_own IN (0, 1) AND number = old.number;
  END;
`;
