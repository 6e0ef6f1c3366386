export const sql = `
  CREATE TABLE items (
    number         INTEGER PRIMARY KEY AUTOINCREMENT,
    id             TEXT NOT NULL UNIQUE,
    parent_id      TEXT REFERENCES items (id),
    kind           TEXT NOT NULL,
    name           TEXT NOT NULL,
    path           TEXT NOT NULL,
    path_key       TEXT NOT NULL UNIQUE, -- the path without regard to case; an item in the trash keeps its place
    size           INTEGER NOT NULL,
    sha256         TEXT NOT NULL,
    media_type     TEXT NOT NULL,
    inline         INTEGER NOT NULL,
    added_at       TEXT NOT NULL,
    status         TEXT NOT NULL,
    warnings       TEXT NOT NULL,        -- a JSON array
    subject        TEXT,
    sent_at        TEXT,
    folder         TEXT,
    title          TEXT NOT NULL,        -- the subject, else the name
    sender_name    TEXT,                 -- an attachment has its message's sender and date
    sender_address TEXT,
    dated_at       TEXT NOT NULL,        -- when sent, else when added
    content_id     TEXT,
    fingerprint    TEXT,                 -- equal for two serialisations of one message
    mailbox_key    TEXT,                 -- names a message within its mailbox
    unfinished     INTEGER NOT NULL,     -- a mailbox that is not yet read to its end
    trashed_with   TEXT                  -- the id of the item whose removal took this one along
  ) STRICT;

  CREATE INDEX items_by_parent ON items (parent_id) WHERE parent_id IS NOT NULL;
  CREATE INDEX inputs_by_hash ON items (sha256) WHERE parent_id IS NULL;
  CREATE INDEX inputs_by_fingerprint ON items (fingerprint) WHERE parent_id IS NULL AND fingerprint IS NOT NULL;
  CREATE UNIQUE INDEX items_by_mailbox_key ON items (parent_id, mailbox_key) WHERE mailbox_key IS NOT NULL;
  CREATE INDEX items_in_trash ON items (trashed_with) WHERE trashed_with IS NOT NULL;

  -- The last counter given to a name, so that the 10,000th image.png is named as fast as the second.
  CREATE TABLE name_counters (path_key TEXT PRIMARY KEY, counter INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE journal (last_committed TEXT) STRICT;
  INSERT INTO journal VALUES (NULL);
`;
