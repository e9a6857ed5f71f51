/** "PinB", in the file's header. */
export const APPLICATION_ID = 0x50696e42

/** Entry n takes a database from version n to n + 1. A released entry never changes. */
export const MIGRATIONS = [
  `
  -- Plans and boards as JSON, each stored once however many runs use it.
  CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE, json TEXT NOT NULL) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    serial TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    attempt INTEGER NOT NULL,
    simulated INTEGER NOT NULL,
    verdict TEXT,
    started_at TEXT NOT NULL,
    ended_at TEXT,
    operator TEXT NOT NULL,
    station TEXT NOT NULL,
    adapter TEXT NOT NULL,
    app_version TEXT NOT NULL,
    plan_name TEXT NOT NULL,
    plan_id INTEGER NOT NULL REFERENCES documents,
    board_id INTEGER NOT NULL REFERENCES documents
  ) STRICT;
  CREATE INDEX runs_by_serial ON runs (serial_key, simulated);
  CREATE INDEX runs_by_verdict ON runs (verdict);
  CREATE INDEX runs_by_source ON runs (simulated);
  CREATE INDEX runs_by_source_and_verdict ON runs (simulated, verdict);
  CREATE INDEX runs_by_plan ON runs (plan_name);
  CREATE INDEX runs_by_plan_and_verdict ON runs (plan_name, verdict);
  CREATE VIRTUAL TABLE serial_parts USING fts5 (parts, content='', detail=none, columnsize=0, tokenize=ascii);

  CREATE TABLE steps (
    run_id INTEGER NOT NULL REFERENCES runs,
    position INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
  ) STRICT;

  CREATE TABLE traces (
    run_id INTEGER NOT NULL REFERENCES runs,
    position INTEGER NOT NULL,
    blob BLOB NOT NULL,
    PRIMARY KEY (run_id, position)
  ) STRICT;

  -- The tables below only index the ones above, so that no query has to read every run.

  CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    simulated INTEGER NOT NULL,
    plan_name TEXT NOT NULL,
    step TEXT NOT NULL,
    name TEXT NOT NULL,
    unit TEXT NOT NULL,
    UNIQUE (simulated, plan_name, step, name, unit)
  ) STRICT;

  -- Where each reading of a series is: the step's position in its run, and the measurement's in its step.
  CREATE TABLE readings (
    series_id INTEGER NOT NULL,
    run_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    ordinal INTEGER NOT NULL,
    PRIMARY KEY (series_id, run_id, position, ordinal)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE periods (
    level INTEGER NOT NULL,
    bucket INTEGER NOT NULL,
    first_run INTEGER NOT NULL,
    last_run INTEGER NOT NULL,
    PRIMARY KEY (level, bucket)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE tallies (
    simulated INTEGER NOT NULL,
    level INTEGER NOT NULL,
    bucket INTEGER NOT NULL,
    plan_name TEXT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (simulated, level, bucket, plan_name, kind, name)
  ) STRICT, WITHOUT ROWID;

  -- What each board has been tallied for, so that a retest does not count it again.
  CREATE TABLE counted (
    serial_key TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    plan_name TEXT NOT NULL,
    fact TEXT NOT NULL,
    PRIMARY KEY (serial_key, simulated, plan_name, fact)
  ) STRICT, WITHOUT ROWID;
  `,
  `
  -- Lists of sentences. They are NULL in a run from version 1, which did not record them.
  ALTER TABLE runs ADD COLUMN warnings_id INTEGER REFERENCES documents;
  ALTER TABLE runs ADD COLUMN untested_id INTEGER REFERENCES documents;
  -- NULL in a run from version 1: see uidOf.
  ALTER TABLE runs ADD COLUMN uid TEXT;

  -- The run may be another bench's, so a repair carries what it needs of it.
  CREATE TABLE repairs (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL,
    run_uid TEXT NOT NULL,
    run_started_at TEXT NOT NULL,
    serial TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    product TEXT NOT NULL,
    plan_name TEXT NOT NULL,
    finding TEXT NOT NULL,
    action TEXT NOT NULL,
    location TEXT NOT NULL,
    note TEXT NOT NULL,
    operator TEXT NOT NULL,
    station TEXT NOT NULL,
    recorded_at TEXT NOT NULL
  ) STRICT;
  CREATE INDEX repairs_by_serial ON repairs (serial_key, simulated);
  CREATE INDEX repairs_by_finding ON repairs (product, finding);

  -- The ended runs and the repairs that no shared database is known to have.
  CREATE TABLE outbox (
    kind TEXT NOT NULL,
    id INTEGER NOT NULL,
    refusal TEXT,
    PRIMARY KEY (kind, id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX outbox_refusals ON outbox (kind, id) WHERE refusal IS NOT NULL;
  INSERT INTO outbox SELECT 'run', id, NULL FROM runs WHERE verdict IS NOT NULL;
  CREATE TABLE last_sent (kind TEXT PRIMARY KEY, uid TEXT NOT NULL) STRICT;
  `,
  `
  -- These are as in the shared database: see rules.ts. reindex fills in the judgement.
  ALTER TABLE runs ADD COLUMN judgement TEXT;
  ALTER TABLE runs ADD COLUMN product TEXT;
  UPDATE runs SET product = (SELECT json ->> 'name' FROM documents WHERE id = board_id);
  ALTER TABLE runs ADD COLUMN product_key TEXT;
  ALTER TABLE runs ADD COLUMN plan_key TEXT;
  ALTER TABLE repairs ADD COLUMN product_key TEXT;
  ALTER TABLE repairs ADD COLUMN plan_key TEXT;
  DROP INDEX repairs_by_finding;
  CREATE INDEX repairs_by_finding ON repairs (finding);

  -- The step that is being retried, as it stands if the process dies.
  ALTER TABLE runs ADD COLUMN retrying TEXT;

  -- reindex fills these two again.
  DROP TABLE counted;
  CREATE TABLE counted (
    serial_key TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    product_key TEXT NOT NULL,
    plan_key TEXT NOT NULL,
    fact TEXT NOT NULL,
    PRIMARY KEY (serial_key, simulated, product_key, plan_key, fact)
  ) STRICT, WITHOUT ROWID;

  DROP TABLE tallies;
  CREATE TABLE tallies (
    simulated INTEGER NOT NULL,
    level INTEGER NOT NULL,
    bucket INTEGER NOT NULL,
    plan_name TEXT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    label TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (simulated, level, bucket, plan_name, kind, name, label)
  ) STRICT, WITHOUT ROWID;
  `,
]

export const SCHEMA_VERSION = MIGRATIONS.length
