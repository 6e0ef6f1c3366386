export const sql = `
  CREATE TABLE webhooks (
    id              TEXT PRIMARY KEY,
    url             TEXT NOT NULL UNIQUE,
    scheme          TEXT NOT NULL,
    header          TEXT,
    secret_file     TEXT NOT NULL,
    oauth           TEXT, -- a JSON object, with the path of the client's secret
    timeout_seconds REAL NOT NULL,
    enabled         INTEGER NOT NULL
  ) STRICT;

  -- One row for each event and endpoint. An event has the same id and body at all of them.
  CREATE TABLE outbox (
    number     INTEGER PRIMARY KEY AUTOINCREMENT,
    event_id   TEXT NOT NULL,
    webhook_id TEXT NOT NULL REFERENCES webhooks (id) ON DELETE CASCADE,
    name       TEXT NOT NULL,
    state      TEXT NOT NULL,    -- pending, delivered or failed
    tries      INTEGER NOT NULL,
    due_at     INTEGER NOT NULL, -- milliseconds since 1970; once it is delivered, when that was
    body       TEXT NOT NULL     -- emptied once it is delivered
  ) STRICT;
  CREATE INDEX outbox_by_state ON outbox (webhook_id, state, due_at);

  CREATE TABLE webhook_attempts (
    number        INTEGER PRIMARY KEY,
    outbox_number INTEGER NOT NULL REFERENCES outbox (number) ON DELETE CASCADE,
    at            TEXT NOT NULL,
    attempt       INTEGER NOT NULL,
    status        INTEGER,
    outcome       TEXT NOT NULL,
    retry_at      TEXT,
    message       TEXT NOT NULL
  ) STRICT;
  CREATE INDEX webhook_attempts_by_event ON webhook_attempts (outbox_number);
`;
