#include <secant/store/writer.hpp>
#include <secant/test_support/files.hpp>

#include <gmock/gmock.h>

namespace secant::store {
namespace {

class Store : public testing::Test {
 protected:
  // Plans one problem from two starts with one solver, and returns the first run, not yet stored.
  static store::Run plan(Writer& writer, const std::string& plugin_hash = "built once") {
    Protocol protocol{0, "protocol", "1", "{}", "{}", ""};
    std::vector<Problem> problems = {{{0, "problem", "bowl", "{}", "1", "hash", "{}", ""}, 2, 0.0, 2}};
    std::vector<Solver> solvers = {{{0, "solver " + plugin_hash, "descent", "{}", "1", plugin_hash, "{}", ""}}};
    writer.set_plan(protocol, problems, solvers);
    Batch batch;
    batch.token = batch.grid_fingerprint = plugin_hash;
    batch.grid_size = 2;
    const std::int64_t id = writer.add_batch(batch);
    return {id, protocol.id, problems[0].id, solvers[0].id, 0, batch.id, {}};
  }

  const test::ScratchFolder folder;
  const std::string path = folder.path("results.db");
  const std::string chunk = trace_to_json(std::vector<TraceRow>(3));
};

TEST_F(Store, GivesBackWhatWasCommittedAndNothingElse) {
  {
    Writer writer(path);
    store::Run run = plan(writer);
    run.outcome.message = "it's \"quoted\"; DROP TABLE run_records";
    run.outcome.counters = {{"restarts", 2}};
    writer.add_chunk(run.id, 0, chunk);
    writer.add_run(run, "[1,2.5]");
    writer.commit();
    ++run.id;
    ++run.start;
    writer.add_run(run, "");
  }
  Reader reader(path);
  EXPECT_EQ(reader.completion().planned, 2);
  ASSERT_EQ(reader.completion().stored, 1);
  reader.for_each_run(reader.problems().at(0).id, [&](const store::Run& run) {
    EXPECT_EQ(run.outcome.message, "it's \"quoted\"; DROP TABLE run_records");
    EXPECT_TRUE(std::isnan(run.outcome.f));
    EXPECT_THAT(run.outcome.counters, testing::ElementsAre(testing::Pair("restarts", 2)));
    EXPECT_THAT(reader.solution(run.id), testing::ElementsAre(1, 2.5));
    std::vector<TraceRow> rows;
    reader.trace(run.id, rows);
    EXPECT_EQ(rows.size(), 3);
  });
}

TEST_F(Store, DropsTheTraceOfARunThatNeverFinished) {
  std::int64_t id = 0;
  {
    Writer writer(path);
    id = plan(writer).id;
    writer.add_chunk(id, 0, chunk);
    writer.commit();
  }
  std::vector<TraceRow> rows;
  Writer(path).trace(id, rows);
  EXPECT_TRUE(rows.empty());
}

TEST_F(Store, SupersedesTheRunsOfARebuiltPluginAndBringsThemBack) {
  Writer writer(path);
  writer.add_run(plan(writer), "");
  plan(writer, "built again");
  EXPECT_EQ(writer.run_counts().current, 0);
  EXPECT_EQ(writer.run_counts().all, 1);
  plan(writer);
  EXPECT_EQ(writer.run_counts().current, 1);
}

TEST_F(Store, RefusesASecondWriterAndSomeoneElsesFile) {
  const Writer first(path);
  EXPECT_THROW(Writer{path}, Refused);
  EXPECT_THROW(Writer{folder.write("thesis.tex", "\\documentclass{book}")}, Refused);
}

}  // namespace
}  // namespace secant::store
