-- The statements of the reader and the writer. Each is found by the name on the line above it.

-- name: add_machine
INSERT INTO machine_records (host, cpu, cores, instruction_set, system, compiler, secant_version)
VALUES (?, ?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET host = host
RETURNING id;

-- name: add_grid
INSERT INTO grid_records (fingerprint, first_run_id, run_count)
VALUES (?1, (SELECT coalesce(max(first_run_id + run_count), 1) FROM grid_records), ?2)
ON CONFLICT DO UPDATE SET run_count = run_count
RETURNING id, first_run_id;

-- name: add_batch
INSERT INTO batch_records (token, grid_id, machine_id, name, experiment, command, started, shard, jobs)
VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
ON CONFLICT DO UPDATE SET token = token
RETURNING id;

-- name: clear_plan
UPDATE protocol_records SET is_current = 0;
UPDATE problem_records SET planned_starts = 0;
UPDATE solver_records SET is_planned = 0;

-- name: add_protocol
INSERT INTO protocol_records (fingerprint, seed, starts, stop, arguments, is_current)
VALUES (?, ?, ?, ?, ?, 1)
ON CONFLICT DO UPDATE SET is_current = 1, arguments = excluded.arguments
RETURNING id;

-- name: add_problem
INSERT INTO problem_records (fingerprint, name, params, version, plugin_hash, data_hashes, arguments, n, minimum,
                             planned_starts, is_current)
VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 1)
ON CONFLICT DO UPDATE SET is_current = 1, planned_starts = excluded.planned_starts, arguments = excluded.arguments,
                          n = max(n, excluded.n), minimum = coalesce(excluded.minimum, minimum)
RETURNING id;

-- name: add_solver
INSERT INTO solver_records (fingerprint, name, params, version, plugin_hash, data_hashes, arguments, is_planned,
                            is_current)
VALUES (?, ?, ?, ?, ?, ?, ?, ?, 1)
ON CONFLICT DO UPDATE SET is_current = 1, is_planned = excluded.is_planned, arguments = excluded.arguments
RETURNING id;

-- A record is superseded by a planned one with its name and another plugin, or with another file at a path of its own.
-- name: supersede
WITH planned AS MATERIALIZED (SELECT DISTINCT name, plugin_hash FROM problem_records WHERE planned_starts > 0),
     files AS MATERIALIZED (SELECT DISTINCT e.key, e.value FROM problem_records, json_each(data_hashes) e
                            WHERE planned_starts > 0)
UPDATE problem_records AS old SET is_current = 0
WHERE planned_starts = 0
  AND (EXISTS (SELECT 1 FROM planned p WHERE p.name = old.name AND p.plugin_hash != old.plugin_hash)
       OR EXISTS (SELECT 1 FROM json_each(old.data_hashes) e JOIN files f ON f.key = e.key AND f.value != e.value));
WITH planned AS MATERIALIZED (SELECT DISTINCT name, plugin_hash FROM solver_records WHERE is_planned),
     files AS MATERIALIZED (SELECT DISTINCT e.key, e.value FROM solver_records, json_each(data_hashes) e
                            WHERE is_planned)
UPDATE solver_records AS old SET is_current = 0
WHERE NOT is_planned
  AND (EXISTS (SELECT 1 FROM planned p WHERE p.name = old.name AND p.plugin_hash != old.plugin_hash)
       OR EXISTS (SELECT 1 FROM json_each(old.data_hashes) e JOIN files f ON f.key = e.key AND f.value != e.value));

-- name: add_run
INSERT INTO run_records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?);

-- name: add_chunk
INSERT INTO trace_chunks VALUES (?, ?, ?);

-- name: add_solution
INSERT INTO solution_records VALUES (?, ?);

-- name: mark_unfinished
INSERT OR IGNORE INTO unfinished_traces VALUES (?);

-- name: clear_unfinished
DELETE FROM unfinished_traces;

-- name: delete_unfinished
DELETE FROM trace_chunks WHERE run_id IN (SELECT run_id FROM unfinished_traces);
DELETE FROM unfinished_traces;

-- name: delete_trace
DELETE FROM trace_chunks WHERE run_id = ?;

-- name: delete_solution
DELETE FROM solution_records WHERE run_id = ?;

-- name: delete_run
DELETE FROM run_records WHERE id = ?;

-- name: protocol
SELECT id, fingerprint, seed, starts, stop, arguments FROM protocol_records WHERE is_current;

-- name: problems
SELECT id, fingerprint, name, params, version, plugin_hash, data_hashes, arguments, n, minimum, planned_starts
FROM problem_records
WHERE is_current
ORDER BY id;

-- name: solvers
SELECT id, fingerprint, name, params, version, plugin_hash, data_hashes, arguments, is_planned
FROM solver_records
WHERE is_current
ORDER BY id;

-- name: batches
SELECT b.id, token, g.fingerprint, g.run_count, name, experiment, command, started, shard, jobs,
       host, cpu, cores, instruction_set, system, compiler, secant_version, g.first_run_id,
       b.id IN (SELECT batch_id FROM runs)
FROM batch_records b
JOIN machine_records m ON m.id = b.machine_id
JOIN grid_records g ON g.id = b.grid_id
ORDER BY b.id;

-- name: runs_of_problem
SELECT r.*
FROM run_records r
CROSS JOIN solver_records s ON s.id = r.solver_id
WHERE r.protocol_id = (SELECT id FROM protocol_records WHERE is_current) AND r.problem_id = ? AND s.is_current
ORDER BY r.solver_id, r.start;

-- name: find_run
SELECT * FROM run_records WHERE protocol_id = ? AND problem_id = ? AND solver_id = ? AND start = ?;

-- name: run_counts
SELECT count(*), coalesce(sum(is_current), 0) FROM all_runs;

-- name: completion
SELECT (SELECT coalesce(sum(planned_starts), 0) FROM problem_records) *
       (SELECT count(*) FROM solver_records WHERE is_planned),
       (SELECT count(*)
        FROM run_records r
        JOIN problem_records p ON p.id = r.problem_id
        JOIN solver_records s ON s.id = r.solver_id
        WHERE r.protocol_id = (SELECT id FROM protocol_records WHERE is_current)
          AND r.start < p.planned_starts AND s.is_planned);

-- name: chunks
SELECT first_iteration, rows FROM trace_chunks WHERE run_id = ? ORDER BY first_iteration;

-- name: solution
SELECT x FROM solution_records WHERE run_id = ?;
