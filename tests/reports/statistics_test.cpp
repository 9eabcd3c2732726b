#include <secant/reports/analysis/scoreboard.hpp>
#include <secant/reports/analysis/targets.hpp>

#include <gmock/gmock.h>

#include <cmath>

namespace secant::reports {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

// The expected values are those of scipy.stats.wilcoxon and binomtest in SciPy 1.10.
TEST(Statistics, AgreeWithSciPy) {
  EXPECT_NEAR(wilcoxon_p(std::vector<double>{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75}),
              0.041259765625, 1e-14);
  EXPECT_NEAR(wilcoxon_p(std::vector<double>{1, 1, -1, 2, 2, 0, 3, 4, 4, -2, 5, 0, 7}), 0.020231306339527272, 1e-14);
  std::vector<double> many;
  for (int k = 1; k <= 80; ++k) {
    many.push_back(std::sin(k) + 0.2);
  }
  EXPECT_NEAR(wilcoxon_p(many), 0.010146099372970615, 1e-14);
  EXPECT_NEAR(wilson_interval(0.8, 10).low, 0.4901624715366418, 1e-14);
  EXPECT_NEAR(wilson_interval(0.8, 10).high, 0.9433178485456248, 1e-14);
  EXPECT_EQ(wilcoxon_p(std::vector<double>{0, 0}), 1);
}

TEST(Statistics, HolmStepsDownAndNeverFalls) {
  EXPECT_THAT(holm(std::vector{0.04, 0.01, 0.03, 0.6}), Pointwise(DoubleNear(1e-15), {0.09, 0.04, 0.09, 0.6}));
}

TEST(Statistics, TheBootstrapIsNearTheNormalIntervalOfAMean) {
  std::vector<double> values(400, 1);
  std::fill_n(values.begin(), 200, -1);
  EXPECT_NEAR(bootstrap_mean(values).low, -1.96 / 20, 0.012);
  EXPECT_NEAR(bootstrap_mean(values).high, 1.96 / 20, 0.012);
}

TEST(Pairs, MatchByUnitAndRankAFailureLast) {
  const PairedCosts costs = paired({0, {{0, 2}, {1, 8}, {2, never}, {3, never}, {5, 1}}},
                                   {1, {{0, 1}, {1, 1}, {2, 9}, {3, never}, {4, 1}}}, Measure::evaluations);
  EXPECT_EQ(costs.count(), 4);
  EXPECT_EQ(costs.dearer(), 3);
  EXPECT_DOUBLE_EQ(costs.ratio().value_or(0), 4);
}

TEST(Targets, AreHitOnceAndRestartsAddUp) {
  const Hits hits = first_hits(std::vector<Reading>{{1, 110}, {2, 19}, {3, 50}, {7, 10.05}}, 10);
  EXPECT_THAT(hits, ElementsAre(2, 7, 7, never, never, never, never, never));
  ExpectedCost expected;
  expected.add_run(hits, 20);
  expected.add_run(first_hits(std::vector<Reading>{{1, 110}, {4, 15}}, 10), 30);
  EXPECT_EQ(expected.at(0), 3);
  EXPECT_EQ(expected.at(1), 37);
  EXPECT_EQ(expected.at(3), never);
}

ObservedOrder order_of(double (*next)(double error, int k)) {
  std::vector<TraceRow> trace;
  for (double error = 0.5; error > 1e-14; error = next(error, static_cast<int>(trace.size()))) {
    trace.push_back({std::ssize(trace), 0, error, error, {}, 0});
  }
  return observed_order(trace);
}

TEST(Order, IsToldFromTheTextbookSequences) {
  EXPECT_EQ(order_of([](double e, int) { return e * e; }).order, Order::quadratic);
  EXPECT_EQ(order_of([](double e, int) { return std::pow(e, 1.4); }).order, Order::superlinear);
  EXPECT_EQ(order_of([](double e, int) { return e / 10; }).order, Order::linear);
  EXPECT_NEAR(order_of([](double e, int) { return 2 * e / 3; }).rate, 2.0 / 3, 1e-12);
  EXPECT_EQ(order_of([](double e, int) { return e * 1e-9; }).order, Order::too_few_points);
}

TEST(Scoreboard, KeepsStationaryApartFromBestAndChargesFailures) {
  const auto run = [](std::int64_t start, Status status, double f, double cost) {
    return RunResult{0, start, status, 100, f, {{cost, cost, cost}}};
  };
  const std::vector<Sample> samples = {{0, {run(0, Status::converged, 1, 30), run(1, Status::converged, 4, 80)}},
                                       {1, {run(0, Status::converged, 1 + 1e-9, 0), run(1, Status::stalled, 1, 5)}}};
  const SameValue same(samples, 1);
  Scoreboard scores(2);
  scores.add_problem(samples, std::vector{summarise(samples[0]), summarise(samples[1])}, std::vector<ObservedOrder>(2),
                     same);
  EXPECT_DOUBLE_EQ(scores[0].best_value_shares, 0.5);
  EXPECT_DOUBLE_EQ(scores[1].best_value_shares, 1);
  EXPECT_NEAR(scores[0].shifted_geometric_mean(Measure::evaluations), std::sqrt(40 * 90) - 10, 1e-12);
  EXPECT_NEAR(scores[1].shifted_geometric_mean(Measure::evaluations), std::sqrt(10 * 810) - 10, 1e-12);
  EXPECT_THAT(levels_reached(samples, same),
              ElementsAre(testing::Field(&Level::runs, 2), testing::Field(&Level::f, 4)));
}

}  // namespace
}  // namespace secant::reports
