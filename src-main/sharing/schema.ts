import { boardAndPlanIn, boardIn, productIn, THEN_PASSED } from '../history/rules'

/** Entry n takes the tables of the schema `pinbench` from version n to n + 1. A released entry never changes. */
export const MIGRATIONS = [
  `
  CREATE TABLE version (version integer NOT NULL);

  -- JSON is kept as text, to the letter: jsonb would refuse a NUL, and put the fields in its own order.
  CREATE TABLE documents (sha256 text PRIMARY KEY, json text NOT NULL);

  CREATE TABLE runs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    uid uuid NOT NULL UNIQUE,
    started_at timestamptz NOT NULL,
    ended_at timestamptz,
    received_at timestamptz NOT NULL DEFAULT now(),
    simulated boolean NOT NULL,
    serial text NOT NULL,
    serial_key text COLLATE "C" NOT NULL,
    verdict text NOT NULL,
    judgement text,
    operator text NOT NULL,
    station text NOT NULL,
    adapter text NOT NULL,
    app_version text NOT NULL,
    product text NOT NULL,
    plan_name text NOT NULL,
    failed_steps text[] NOT NULL,
    places text[] NOT NULL,
    plan_sha256 text NOT NULL,
    board_sha256 text NOT NULL,
    warnings_sha256 text NOT NULL,
    untested_sha256 text NOT NULL
  );
  CREATE INDEX runs_by_time ON runs (started_at, id);
  CREATE INDEX runs_by_serial ON runs (serial_key, simulated, started_at, id);
  CREATE INDEX runs_by_verdict ON runs (verdict, started_at, id);
  CREATE INDEX runs_by_source ON runs (simulated, started_at, id);
  CREATE INDEX runs_by_plan ON runs (plan_name, started_at, id);
  CREATE INDEX runs_by_station ON runs (station, started_at, id);

  -- Any part of a serial is the start of one of its endings. Unlike trigrams, this needs no extension.
  CREATE FUNCTION endings(serial text) RETURNS tsvector LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS
    'SELECT array_to_tsvector(ARRAY(SELECT substr(serial, start) FROM generate_series(1, length(serial)) start))';
  CREATE INDEX runs_by_serial_part ON runs USING gin (endings(serial_key)) WITH (fastupdate = off);

  CREATE TABLE steps (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    position integer NOT NULL,
    json text NOT NULL,
    trace bytea,
    PRIMARY KEY (run_id, position)
  );

  -- Its id is a hash of its names, so every bench arrives at the same one.
  CREATE TABLE series (
    id bigint PRIMARY KEY,
    ordinal integer NOT NULL,
    simulated boolean NOT NULL,
    plan_name text NOT NULL,
    step text NOT NULL,
    name text NOT NULL,
    unit text NOT NULL
  );

  CREATE TABLE readings (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    series_id bigint NOT NULL,
    started_at timestamptz NOT NULL,
    value double precision,
    uncertainty double precision,
    min double precision,
    max double precision,
    marginal_min double precision,
    marginal_max double precision,
    ordinal integer NOT NULL,
    outcome text NOT NULL,
    PRIMARY KEY (run_id, ordinal)
  );
  CREATE INDEX readings_by_series ON readings (series_id, started_at, run_id, ordinal);

  -- A repair does not refer to its run by key, since the server may have refused the run.
  CREATE TABLE repairs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    uid uuid NOT NULL UNIQUE,
    run_uid uuid NOT NULL,
    run_started_at timestamptz NOT NULL,
    recorded_at timestamptz NOT NULL,
    simulated boolean NOT NULL,
    serial text NOT NULL,
    serial_key text COLLATE "C" NOT NULL,
    product text NOT NULL,
    plan_name text NOT NULL,
    finding text NOT NULL,
    action text NOT NULL,
    location text NOT NULL,
    note text NOT NULL,
    operator text NOT NULL,
    station text NOT NULL
  );
  CREATE INDEX repairs_by_serial ON repairs (serial_key, simulated);
  CREATE INDEX repairs_by_finding ON repairs (finding);
  `,
  `
  ALTER TABLE version ADD COLUMN upgraded_to integer;

  -- See rules.ts. They are NULL from a bench of version 1.
  ALTER TABLE runs ADD COLUMN product_key text, ADD COLUMN plan_key text;
  ALTER TABLE repairs ADD COLUMN product_key text, ADD COLUMN plan_key text;

  -- For the Pareto. While it is NULL, failed_steps stands in.
  ALTER TABLE runs ADD COLUMN blamed_steps text[];

  -- For reindexSome: whatever such a bench sends from here on, and what it sent that can be wrong.
  ALTER TABLE runs ADD COLUMN is_stale boolean NOT NULL DEFAULT false;
  ALTER TABLE runs ALTER COLUMN is_stale SET DEFAULT true;
  UPDATE runs SET is_stale = true WHERE verdict NOT IN ('pass', 'fail') OR cardinality(failed_steps) > 1 OR plan_sha256 IN (
    SELECT sha256 FROM documents WHERE json LIKE '%"title":%' OR (
      SELECT count(*) > count(DISTINCT step) FROM regexp_matches(json, '"run":"[^"]*"', 'g') step));
  CREATE INDEX stale_runs ON runs (id) WHERE is_stale;
  `,
]

export const SCHEMA_VERSION = MIGRATIONS.length

/** Holds where the row `earlier` came before the row `runs`, for the same board under the same plan. */
export const IS_EARLIER = `(${boardAndPlanIn('earlier')}) = (${boardAndPlanIn('runs')})
  AND (earlier.started_at, earlier.id) < (runs.started_at, runs.id)`

/** Made again after every migration, so a change here needs a new version. Users query them: no column may change. */
export const VIEWS = `
  CREATE OR REPLACE VIEW run_list AS
    SELECT id AS run_id, serial, simulated, verdict, started_at, ended_at, station, operator, product, plan_name,
      (SELECT count(*) FROM runs earlier WHERE (${boardIn('earlier')}) = (${boardIn('runs')})
         AND (earlier.started_at, earlier.id) <= (runs.started_at, runs.id)) AS attempt,
      array_to_string(failed_steps, ' | ') AS failed_steps
    FROM runs;

  CREATE OR REPLACE VIEW first_pass_list AS
    SELECT id AS run_id, serial, simulated, judgement = 'pass' AS passed, started_at, station, product, plan_name
    FROM runs WHERE judgement IS NOT NULL
      AND NOT EXISTS (SELECT FROM runs earlier WHERE ${IS_EARLIER} AND earlier.judgement IS NOT NULL);

  CREATE OR REPLACE VIEW finding_list AS
    SELECT id AS run_id, serial, simulated, started_at, station, product, plan_name, place
    FROM runs, unnest(places) place;

  CREATE OR REPLACE VIEW measurement_list AS
    SELECT run_id, serial, runs.simulated, readings.started_at, station, product, runs.plan_name,
      step, name, value, unit, uncertainty, min, max, outcome
    FROM readings JOIN series ON series.id = series_id JOIN runs ON runs.id = run_id;

  CREATE OR REPLACE VIEW repair_list AS
    SELECT (SELECT id FROM runs WHERE uid = run_uid) AS run_id, run_uid, serial, simulated, recorded_at, station,
      operator, product, plan_name, finding, action, location, note, ${THEN_PASSED} AS then_passed,
      ${productIn('repairs')} AS product_key
    FROM repairs`

/**
 * A bench refuses a `version` above its own. That column therefore holds the oldest version whose benches can still
 * use these tables, and `upgraded_to` the tables' own.
 */
export const OLDEST_SENDER = 1
