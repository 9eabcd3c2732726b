-- A database of format 1 as it was released, with one superseded protocol. Never edit this file.
PRAGMA application_id = 1397048148;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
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
INSERT INTO machine_records VALUES(1,'example','AMD EPYC',2,'avx512','Linux 6.1.0 x86_64','GNU 12.2.0','1.0.0');
CREATE TABLE grid_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  first_run_id INTEGER NOT NULL,
  run_count INTEGER NOT NULL
);
INSERT INTO grid_records VALUES(1,'27d4a8bca099b59d46c14415e113a807',1,4);
INSERT INTO grid_records VALUES(2,'3b8efaf4ba3c3c006005d4689ea940c6',5,4);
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
INSERT INTO batch_records VALUES(1,'ac972794c2f22a568064114044cd0f93',1,1,'one','secant run --problem rosenbrock:n=2 --problem ''formula:f=log(x1):x0=-1'' --solver lbfgs:memory=3 --solver newton --max-iterations 2 --db one.db','secant run --problem rosenbrock:n=2 --problem ''formula:f=log(x1):x0=-1'' --solver lbfgs:memory=3 --solver newton --max-iterations 2 --db one.db','2026-12-20T09:49:11Z','',2);
INSERT INTO batch_records VALUES(2,'85f254b91a31c87b3fc2bcd46777c895',2,1,'one','secant run --problem rosenbrock:n=2 --problem ''formula:f=log(x1):x0=-1'' --solver lbfgs:memory=3 --solver newton --db one.db','secant run --problem rosenbrock:n=2 --problem ''formula:f=log(x1):x0=-1'' --solver lbfgs:memory=3 --solver newton --db one.db','2026-12-20T09:49:11Z','',2);
CREATE TABLE protocol_records (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  seed TEXT NOT NULL,
  starts TEXT NOT NULL,
  stop TEXT NOT NULL,
  arguments TEXT NOT NULL,
  is_current INTEGER NOT NULL
);
INSERT INTO protocol_records VALUES(1,'26dcc2ae4235975dda7e448a40a48762','1','{"kind":"default"}','{"gradient_norm":1e-06,"max_iterations":2,"relative_gradient_norm":0.0}','--seed 1 --starts default --gradient-norm=1e-06 --max-iterations=2',0);
INSERT INTO protocol_records VALUES(2,'597d50d882b33b0048f170d2632fdcd4','1','{"kind":"default"}','{"gradient_norm":1e-06,"max_iterations":10000,"relative_gradient_norm":0.0}','--seed 1 --starts default --gradient-norm=1e-06 --max-iterations=10000',1);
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
INSERT INTO problem_records VALUES(1,'c032cdaeeda030eee631cfdd08045fde','rosenbrock','{"a":100.0,"b":1.0,"n":2}','1','5d623e5ec9c2b2b420283944a9d7b53d','{}','--problem rosenbrock',2,0.0,1,1);
INSERT INTO problem_records VALUES(2,'59b4c94c1bc07373d96c0ef749ca9345','formula','{"f":"log(x1)","x0":[-1.0]}','1','3e0d6817f7e51753fb82da96ccbf0531','{}','--problem ''formula:f="log(x1)":x0=[-1]''',1,NULL,1,1);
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
INSERT INTO solver_records VALUES(1,'7790f714cc79173b68bd4545c711c194','lbfgs','{"c1":0.0001,"c2":0.9,"damping":0.2,"epsilon":1e-06,"history":"double","interpolation":"bisection","line_search":"more-thuente","memory":3,"nonmonotone":0,"recursion":"fused","scaling":"adaptive","shrink":0.5,"step":1.0,"threads":1,"update":"angle"}','1','fb5e2cd49f6a73f9dc6cf70e6c63a28a','{}','--solver lbfgs:memory=3',1,1);
INSERT INTO solver_records VALUES(2,'1e9e3020ff2dd4e4724c08524b29cf6e','newton','{"c1":0.0001,"c2":0.9,"decrement":0.0,"interpolation":"bisection","line_search":"more-thuente","modification":"shift","nonmonotone":0,"shrink":0.5,"step":1.0,"storage":"auto"}','1','0e3202f9305b56d09a711ec8d785125d','{}','--solver newton',1,1);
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
INSERT INTO run_records VALUES(1,1,1,1,0,1,'max_iterations','',4.1235963263120902766,1.8057282771294467238,24.199999999999995737,NULL,2,4,4,0,0,9.3299865879291365468e-05,3.7456150535481934238e-06,'{}');
INSERT INTO run_records VALUES(2,1,1,2,0,1,'max_iterations','',4.3320090249377321001,8.6358259934729719731,24.199999999999995737,NULL,2,5,5,2,0,1.3249862876588929712e-05,5.0876268641777602826e-06,'{}');
INSERT INTO run_records VALUES(3,1,2,1,0,1,'nonfinite_start','f is NaN at the start',NULL,1.0,NULL,NULL,0,0,0,0,0,0.0,0.0,'{}');
INSERT INTO run_records VALUES(4,1,2,2,0,1,'nonfinite_start','f is NaN at the start',NULL,1.0,NULL,NULL,0,0,0,0,0,0.0,0.0,'{}');
INSERT INTO run_records VALUES(5,2,1,1,0,2,'converged','',3.2374184699144452109e-16,7.7565217904948673887e-07,24.199999999999995737,'minimum',34,51,51,0,0,7.8627847493245277689e-05,3.9859741819273493291e-06,'{}');
INSERT INTO run_records VALUES(6,2,1,2,0,2,'converged','',5.294767228319878971e-18,1.2842351518361400869e-08,24.199999999999995737,'minimum',22,29,29,22,0,1.8828219753827680333e-05,6.3495166616631642493e-06,'{}');
INSERT INTO run_records VALUES(7,2,2,1,0,2,'nonfinite_start','f is NaN at the start',NULL,1.0,NULL,NULL,0,0,0,0,0,0.0,0.0,'{}');
INSERT INTO run_records VALUES(8,2,2,2,0,2,'nonfinite_start','f is NaN at the start',NULL,1.0,NULL,NULL,0,0,0,0,0,0.0,0.0,'{}');
CREATE TABLE trace_chunks (
  run_id INTEGER NOT NULL,
  first_iteration INTEGER NOT NULL,
  rows TEXT NOT NULL,
  UNIQUE (run_id, first_iteration)
);
INSERT INTO trace_chunks VALUES(1,0,'[[0,24199999999999996e-15,23286768775422664e-14,0,1,1,55142],[1,42252091875818962e-16,143573840449447356e-16,19721409e-8,3,3,74902],[2,41235963263120903e-16,18057282771294467e-16,142187201e-10,4,4,95282]]');
INSERT INTO trace_chunks VALUES(3,0,'[[0,null,10000000000000000e-16,0,0,0,0]]');
INSERT INTO trace_chunks VALUES(2,0,'[[0,24199999999999996e-15,23286768775422664e-14,0,1,1,2443],[1,47318843252666083e-16,46394262140666518e-16,38147588e-8,2,2,16664,1,0],[2,43320090249377321e-16,86358259934729720e-16,24587189e-8,5,5,18017,2,0]]');
INSERT INTO trace_chunks VALUES(4,0,'[[0,null,10000000000000000e-16,0,0,0,0]]');
INSERT INTO trace_chunks VALUES(5,0,'[[0,24199999999999996e-15,23286768775422664e-14,0,1,1,47721],[1,42252091875818962e-16,143573840449447356e-16,19721409e-8,3,3,60791],[2,41235963263120903e-16,18057282771294467e-16,142187201e-10,4,4,68302],[3,40623107402084537e-16,29693250644774003e-16,36094603e-9,7,7,73680],[4,29714219277873899e-16,146867190648303829e-16,67818388e-8,10,10,74742],[5,28778151371669098e-16,16802904127042869e-15,87650286e-9,11,11,74962],[6,25653106035150479e-16,146250436573268345e-16,14089336e-8,12,12,75342],[7,20974176110165108e-16,102504346428184991e-16,18073507e-8,13,13,75533],[8,19139983968898853e-16,25007940354261300e-16,37876299e-9,15,15,75883],[9,15763508114569151e-16,46401618013328436e-16,16812117e-8,17,17,76184],[10,14568085237961577e-16,73698065851825056e-16,92934323e-9,19,19,76414],[11,13655626347168441e-16,77079170125248231e-16,53258536e-9,20,20,76755],[12,11177625408247671e-16,63170773597693897e-16,105307793e-9,21,21,76945],[13,91355140033381266e-17,57990424674826704e-16,112775588e-9,22,22,77145],[14,66502910515013136e-17,16083223196255156e-16,104949670e-9,24,24,77436],[15,58845793663348489e-17,43785384619560048e-16,80478009e-9,26,26,77656],[16,49917793989494902e-17,46463886388742646e-16,74921952e-9,28,28,77946],[17,35593859095507019e-17,35737875667445000e-16,12507977e-8,29,29,78157],[18,23135326954601881e-17,48102271970129520e-16,17968269e-8,30,30,78337],[19,18959440760720672e-17,14798879268401868e-16,33938422e-9,32,32,78607],[20,122495075804032766e-18,28195939189868393e-16,14814401e-8,33,33,78768],[21,96446262297496838e-18,53364413036664411e-16,116334531e-9,34,34,78918],[22,67786448955784492e-18,30879892754018821e-16,46609549e-9,35,35,79138],[23,31239660201357794e-18,14246862458360769e-16,13741736e-8,36,36,79348],[24,18473445731597763e-18,28926500166914106e-16,113132499e-9,38,38,79609],[25,53323523728360800e-19,18088694547655593e-16,117929702e-9,39,39,79799],[26,132760445059885187e-20,18083223583132380e-17,49982588e-9,41,41,80039],[27,32506678418800001e-20,34507505779817876e-17,43721217e-9,43,43,80260],[28,102555844215748248e-21,32296919451345057e-17,20370248e-9,44,44,80410],[29,43166199032474062e-21,20269862541353878e-18,118872469e-11,46,46,80700],[30,133777334456380906e-23,37791535261042050e-18,128648603e-10,47,47,81121],[31,117688114553926002e-25,32580531150757375e-19,158785202e-11,48,48,81321],[32,43868170434079418e-27,60142219074006929e-21,16554027e-11,49,49,81482],[33,88396340228645954e-29,29844939651042371e-21,16000431e-12,50,50,81642],[34,32374184699144452e-32,77565217904948674e-23,147305588e-14,51,51,81782]]');
INSERT INTO trace_chunks VALUES(6,0,'[[0,24199999999999996e-15,23286768775422664e-14,0,1,1,2904],[1,47318843252666083e-16,46394262140666518e-16,38147588e-8,2,2,18127,1,0],[2,43320090249377321e-16,86358259934729720e-16,24587189e-8,5,5,19579,2,0],[3,38081190425241762e-16,16487532539564413e-15,35984380e-8,7,7,19979,3,0],[4,32713149389752227e-16,26601120722819761e-15,53920274e-8,8,8,20350,4,0],[5,24182371399260183e-16,60919677814584849e-16,12760839e-8,9,9,20680,5,0],[6,20761621208684855e-16,88937951027808797e-16,19668000e-8,11,11,21001,6,0],[7,16826929120613709e-16,121175997090520369e-16,28019058e-8,12,12,21301,7,0],[8,11886053512484893e-16,33590686611453560e-16,105486529e-9,13,13,21512,8,0],[9,97082287392735667e-17,48157406571261623e-16,12734407e-8,15,15,21802,9,0],[10,70627201008200635e-17,60148737436271311e-16,17624220e-8,16,16,22002,10,0],[11,46928134130839649e-17,25910095984070538e-16,13766791e-8,17,17,22203,11,0],[12,36092671963816603e-17,95393609933504688e-16,23256604e-8,18,18,22393,12,0],[13,18158178443020259e-17,71425739514720921e-17,114043878e-9,19,19,22623,13,0],[14,123424777939219132e-18,28266649680552920e-16,13504681e-8,21,21,22934,14,0],[15,66207283889255605e-18,42534541786199043e-16,19408479e-8,22,22,23164,15,0],[16,27491675198458562e-18,13395190469666280e-16,12896539e-8,23,23,23365,16,0],[17,112967082075050504e-19,31509278976190958e-16,17585446e-8,24,24,23585,17,0],[18,20093052110509318e-19,27184259638050351e-17,66701606e-9,25,25,23795,18,0],[19,24560925235251046e-20,63140086522719552e-17,82678630e-9,26,26,23995,19,0],[20,19225191974766448e-22,76884643023116201e-19,118544079e-10,27,27,24236,20,0],[21,38168751995540164e-26,81879162625800913e-20,30625292e-10,28,28,24466,21,0],[22,52947672283198790e-34,128423515183614009e-25,15363290e-12,29,29,24707,22,0]]');
INSERT INTO trace_chunks VALUES(7,0,'[[0,null,10000000000000000e-16,0,0,0,0]]');
INSERT INTO trace_chunks VALUES(8,0,'[[0,null,10000000000000000e-16,0,0,0,0]]');
CREATE TABLE unfinished_traces (run_id INTEGER PRIMARY KEY);
CREATE TABLE solution_records (run_id INTEGER PRIMARY KEY, x TEXT NOT NULL);
INSERT INTO solution_records VALUES(1,'[-1.0293758913978865,1.0668464736609165]');
INSERT INTO solution_records VALUES(2,'[-1.0790170413596964,1.1544303562513836]');
INSERT INTO solution_records VALUES(3,'[-1]');
INSERT INTO solution_records VALUES(4,'[-1]');
INSERT INTO solution_records VALUES(5,'[1.0000000041419863,1.0000000100349318]');
INSERT INTO solution_records VALUES(6,'[0.9999999977296218,0.999999995421807]');
INSERT INTO solution_records VALUES(7,'[-1]');
INSERT INTO solution_records VALUES(8,'[-1]');
CREATE INDEX problem_records_by_name ON problem_records (name, params);
CREATE INDEX solver_records_by_name ON solver_records (name, params);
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
COMMIT;
