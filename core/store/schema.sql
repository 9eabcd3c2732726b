-- Format 1. The views at the end are the public interface; the tables behind them may change in a later format.

CREATE TABLE machine_records (
  id INTEGER PRIMARY KEY,
  host TEXT NOT NULL,
  cpu TEXT NOT NULL,
  cores INTEGER NOT NULL,
  instruction_set TEXT NOT NULL,
  system TEXT NOT NULL,
  compiler TEXT NOT NULL,
  secant_version TEXT NOT NULL,
  UNIQUE (host, cpu, cores, instruction_set, system, compiler, secant_version)
);

-- A grid owns a block of run ids, so that a run's id does not depend on the order in which runs finish.
CREATE TABLE grid_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  first_run_id INTEGER NOT NULL,
  run_count INTEGER NOT NULL
);

-- One call of `secant run`.
CREATE TABLE batch_records (
  id INTEGER PRIMARY KEY,
  token TEXT NOT NULL UNIQUE,  -- Tells a batch again when databases are merged.
  grid_id INTEGER NOT NULL REFERENCES grid_records,
  machine_id INTEGER NOT NULL REFERENCES machine_records,
  name TEXT NOT NULL,
  experiment TEXT NOT NULL,
  command TEXT NOT NULL,
  started TEXT NOT NULL,
  shard TEXT NOT NULL,
  jobs INTEGER NOT NULL
);

-- A fingerprint covers all that a result depends on. When any of that changes there is a new record, and the old one
-- stays with is_current = 0. `arguments` are the command-line words, quoted for a shell, that select the record.
CREATE TABLE protocol_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  seed TEXT NOT NULL,
  starts TEXT NOT NULL,
  stop TEXT NOT NULL,
  arguments TEXT NOT NULL,
  is_current INTEGER NOT NULL
);

CREATE TABLE problem_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  params TEXT NOT NULL,
  version TEXT NOT NULL,
  plugin_hash TEXT NOT NULL,
  data_hashes TEXT NOT NULL,
  arguments TEXT NOT NULL,
  n INTEGER NOT NULL,
  minimum REAL,
  planned_starts INTEGER NOT NULL,  -- In the latest grid; 0 if that leaves the problem out.
  is_current INTEGER NOT NULL
);
CREATE INDEX problem_records_by_name ON problem_records (name, params);

CREATE TABLE solver_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  params TEXT NOT NULL,
  version TEXT NOT NULL,
  plugin_hash TEXT NOT NULL,
  data_hashes TEXT NOT NULL,
  arguments TEXT NOT NULL,
  is_planned INTEGER NOT NULL,
  is_current INTEGER NOT NULL
);
CREATE INDEX solver_records_by_name ON solver_records (name, params);

CREATE TABLE run_records (
  id INTEGER PRIMARY KEY,
  protocol_id INTEGER NOT NULL REFERENCES protocol_records,
  problem_id INTEGER NOT NULL REFERENCES problem_records,
  solver_id INTEGER NOT NULL REFERENCES solver_records,
  start INTEGER NOT NULL,
  batch_id INTEGER NOT NULL REFERENCES batch_records,
  status TEXT NOT NULL,
  message TEXT NOT NULL,
  f REAL,
  gradient_norm REAL,
  f_start REAL,
  point_kind TEXT,
  iterations INTEGER NOT NULL,
  f_evals INTEGER NOT NULL,
  g_evals INTEGER NOT NULL,
  h_evals INTEGER NOT NULL,
  hv_evals INTEGER NOT NULL,
  solver_seconds REAL NOT NULL,
  problem_seconds REAL NOT NULL,
  counters TEXT NOT NULL,
  UNIQUE (protocol_id, problem_id, solver_id, start)
);

-- A row an iteration takes the writer three times as long as a JSON array of them. core/outcome/trace_text.hpp gives
-- the layout.
CREATE TABLE trace_chunks (
  run_id INTEGER NOT NULL,
  first_iteration INTEGER NOT NULL,
  rows TEXT NOT NULL,
  UNIQUE (run_id, first_iteration)
);

-- A long run stores its chunks as it goes. No view shows them before its record is there, and the next writer deletes
-- those of the runs that are listed here.
CREATE TABLE unfinished_traces (run_id INTEGER PRIMARY KEY);

CREATE TABLE solution_records (run_id INTEGER PRIMARY KEY, x TEXT NOT NULL);

CREATE VIEW all_runs AS
SELECT r.id, p.name AS problem, p.params AS problem_params, p.n, s.name AS solver, s.params AS solver_params,
       r.start, r.status, r.message, r.f, r.gradient_norm, r.iterations, r.f_evals, r.g_evals,
       r.solver_seconds + r.problem_seconds AS seconds, r.h_evals, r.hv_evals, r.solver_seconds, r.problem_seconds,
       r.f_start, p.minimum AS known_minimum, r.point_kind, r.counters,
       r.problem_id, r.solver_id, r.protocol_id, r.batch_id,
       p.is_current AND s.is_current AND c.is_current AS is_current
FROM run_records r
CROSS JOIN problem_records p ON p.id = r.problem_id
CROSS JOIN solver_records s ON s.id = r.solver_id
CROSS JOIN protocol_records c ON c.id = r.protocol_id;

CREATE VIEW runs AS
SELECT id, problem, problem_params, n, solver, solver_params, start, status, message, f, gradient_norm, iterations,
       f_evals, g_evals, seconds, h_evals, hv_evals, solver_seconds, problem_seconds, f_start, known_minimum,
       point_kind, counters, problem_id, solver_id, protocol_id, batch_id
FROM all_runs
WHERE is_current;

CREATE VIEW iterations AS
SELECT r.id AS run_id,
       json_extract(e.value, '$[0]') AS iteration,
       CAST(json_extract(e.value, '$[1]') AS REAL) AS f,
       CAST(json_extract(e.value, '$[2]') AS REAL) AS gradient_norm,
       CAST(json_extract(e.value, '$[3]') AS REAL) AS step,
       json_extract(e.value, '$[4]') AS f_evals,
       json_extract(e.value, '$[5]') AS g_evals,
       json_extract(e.value, '$[6]') / 1e9 AS seconds,
       coalesce(json_extract(e.value, '$[7]'), 0) AS h_evals,
       coalesce(json_extract(e.value, '$[8]'), 0) AS hv_evals
FROM runs r
CROSS JOIN trace_chunks t ON t.run_id = r.id
CROSS JOIN json_each(t.rows) e;

CREATE VIEW solutions AS
SELECT r.id AS run_id, e.key + 1 AS i, CAST(e.value AS REAL) AS x
FROM runs r
CROSS JOIN solution_records s ON s.run_id = r.id
CROSS JOIN json_each(s.x) e;

CREATE VIEW problems AS
SELECT id, name, params, n, minimum AS known_minimum, version, plugin_hash, data_hashes, is_current
FROM problem_records;

CREATE VIEW solvers AS
SELECT id, name, params, version, plugin_hash, data_hashes, is_current FROM solver_records;

CREATE VIEW protocols AS
SELECT id, seed, starts, stop, is_current FROM protocol_records;

CREATE VIEW batches AS
SELECT b.id, b.name, b.experiment, b.command, b.started, b.shard, b.jobs,
       m.host, m.cpu, m.cores, m.instruction_set, m.system, m.compiler, m.secant_version
FROM batch_records b
JOIN machine_records m ON m.id = b.machine_id;
