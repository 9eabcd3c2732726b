// What the host adds to any problem: differences, noise, rescaling and an offset.

#include "scripted.hpp"

#include <gmock/gmock.h>

namespace secant::test {
namespace {

using namespace std::string_literals;

// f = x1^3 x2. At (3, 4) the gradient is (108, 27), and the Hessian [72 27; 27 0].
double cubic(ConstVectorRef x, VectorRef gradient) {
  if (gradient.size() > 0) {
    gradient << 3 * x[0] * x[0] * x[1], std::pow(x[0], 3);
  }
  return std::pow(x[0], 3) * x[1];
}

TEST(Differences, CostTheEvaluationsThatTheyTake) {
  const auto script = [](secant::Run& run, VectorRef x) {
    Vector gradient(2);
    run.evaluate(x, gradient);
    EXPECT_LT((gradient - Eigen::Vector2d(108, 27)).norm(), 1e-5);
  };
  EXPECT_EQ(Scripted(script, cubic, Capability::none).solve().evaluations, (Evaluations{5, 0, 0, 0}));
  EXPECT_EQ(Scripted(script, cubic).solve({}, {{"derivatives", "forward"s}}).evaluations, (Evaluations{3, 0, 0, 0}));
  EXPECT_EQ(Scripted(script, cubic, Capability::none).solve({}, {{"derivatives", "exact"s}}).status,
            Status::unsupported);
}

TEST(Differences, GiveHessiansAndProductsInsideAnyBounds) {
  const auto script = [](secant::Run& run, VectorRef x) {
    Matrix hessian;
    run.hessian(x, hessian);
    EXPECT_LT((hessian - Matrix{{72, 27}, {27, 0}}).norm(), 0.05);
    Vector product(2);
    run.hessian_product(x, Eigen::Vector2d(1, -2), product);
    EXPECT_LT((product - Eigen::Vector2d(18, 27)).norm(), 0.1);
  };
  for (const Capability offers : {Capability::gradient, Capability::none}) {
    for (const char* side : {"x0", "lower", "upper"}) {
      const Solution result = Scripted(script, cubic, offers).solve({}, {{side, std::vector{3.0, 4.0}}});
      EXPECT_NE(result.status, Status::error) << result.message;
      EXPECT_EQ(result.evaluations.hessian, 0);
      EXPECT_GE(result.evaluations.f, 4);
    }
  }
}

TEST(Differences, GiveZeroForAFixedVariable) {
  const auto script = [](secant::Run& run, VectorRef x) {
    Vector gradient(2);
    run.evaluate(x, gradient);
    EXPECT_NEAR(gradient[0], 108, 1e-6);
    EXPECT_EQ(gradient[1], 0);
  };
  const Solution result =
      Scripted(script, cubic, Capability::none).solve({}, {{"lower", std::vector{0.0, 4.0}}, {"upper", 4.0}});
  EXPECT_EQ(result.evaluations.f, 3);
}

TEST(Noise, IsSeededAndHiddenFromTheReferee) {
  std::vector<double> seen;
  const Scripted scripted([&](secant::Run& run, VectorRef x) {
    for (int k = 0; k < 2000; ++k) {
      seen.push_back(run.evaluate(x) - 25);
    }
  });
  EXPECT_EQ(scripted.solve({}, {{"noise", 0.5}}).f, 25);
  const std::vector<double> first = std::exchange(seen, {});
  EXPECT_NEAR(Eigen::Map<const Vector>(first.data(), 2000).norm() / std::sqrt(2000), 0.5, 0.03);
  scripted.solve({}, {{"noise", 0.5}});
  EXPECT_EQ(seen, first);
}

TEST(Transformed, MovesTheStartTheBoundsAndTheDerivativesTogether) {
  const auto script = [](secant::Run& run, VectorRef z) {
    EXPECT_EQ(z, Eigen::Vector2d(3, 0.5));
    EXPECT_EQ(run.upper(), Eigen::Vector2d(16, 2));
    Vector gradient(2);
    EXPECT_EQ(run.evaluate(z, gradient), 108 + 1000);
    EXPECT_EQ(gradient, Eigen::Vector2d(108, 8 * 27));
  };
  EXPECT_EQ(Scripted(script, cubic).solve({}, {{"rescale", 8.0}, {"offset", 1e3}, {"upper", 16.0}}).evaluations.f, 1);
}

}  // namespace
}  // namespace secant::test
