#include <secant/differences/differences.hpp>
#include <secant/host/errors.hpp>
#include <secant/random/random.hpp>
#include <secant/test_support/builtin.hpp>
#include <secant/test_support/files.hpp>

#include <gmock/gmock.h>

#include <filesystem>

namespace secant::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using Texts = std::vector<std::string>;

host::Problem formula(const std::string& f) {
  return builtin_problem("formula", {{"f", f}, {"n", 2.0}});
}

std::string refusal_of(const std::string& name, const host::Settings& settings) {
  try {
    builtin_problem(name, settings);
    return "";
  } catch (const host::BadInput& error) {
    return error.what();
  }
}

TEST(Formula, FollowsTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> cases = {{"-x1^2", -9},
                                                             {"2^x2^3", 256},
                                                             {"x1**-1*6", 2},
                                                             {"1 - x1 - x2", -4},
                                                             {"12/x1/x2", 2},
                                                             {"[x1 + 1]*.5E1", 20},
                                                             {"max(1, x1, x2) \u2212 -1", 4},
                                                             {"(-x2)^3", -8},
                                                             {"cos(pi) + log(e)", 0}};
  for (const auto& [text, value] : cases) {
    EXPECT_DOUBLE_EQ(evaluated(formula(text).function(), {3, 2}).f, value) << text;
  }
}

TEST(Formula, DifferentiatesEveryFunction) {
  for (const char* name : {"abs", "sqrt", "cbrt", "exp",  "expm1", "log",  "log1p", "log2",  "log10", "sin", "cos",
                           "tan", "asin", "acos", "atan", "sinh",  "cosh", "tanh",  "asinh", "atanh", "erf", "erfc"}) {
    EXPECT_TRUE(matches_differences(formula(name + "(x1*x2)"s).function(), {0.6, 0.8})) << name;
  }
  for (const char* text :
       {"acosh(x1+x2)", "x1^x2", "2^x1/x2", "atan2(x1,x2)", "hypot(x1,x2)", "min(x1,x2)^3", "x1/x1"}) {
    EXPECT_TRUE(matches_differences(formula(text).function(), {0.6, 0.8})) << text;
  }
}

TEST(Formula, HasFiniteDerivativesOfPowersAtZero) {
  const host::Problem problem = formula("x1^2 + x1^1 + x1^0 + x2^4 + 0*sqrt(x2)");
  EXPECT_EQ(evaluated(problem.function(), {0, 0}).gradient, Eigen::Vector2d(1, 0));
  EXPECT_EQ(dense_hessian(problem.function(), {0, 0}), (Matrix{{2, 0}, {0, 0}}));
}

// A random expression, and its value at (0.6, 0.8).
std::pair<std::string, double> random_expression(Random& random, int depth) {
  if (depth == 0) {
    return std::vector<std::pair<std::string, double>>{{"x1", 0.6}, {"x2", 0.8}, {"1.5", 1.5}}[random.below(3)];
  }
  const auto [a, u] = random_expression(random, depth - 1);
  const auto [b, v] = random_expression(random, static_cast<int>(random.below(depth)));
  return std::vector<std::pair<std::string, double>>{
      {a + " + " + b, u + v},
      {a + "-(" + b + ")", u - v},
      {"(" + a + ")*[" + b + "]", u * v},
      {"sin(" + a + ")", std::sin(u)},
      {"(" + a + ")/(2+(" + b + ")**2)", u / (2 + v * v)},
      {"-tanh(" + a + ")^2", -std::pow(std::tanh(u), 2)}}[random.below(6)];
}

TEST(Formula, EvaluatesAndDifferentiatesRandomExpressions) {
  Random random(5);
  for (int trial = 0; trial < 300; ++trial) {
    const auto [text, value] = random_expression(random, 4);
    const host::Problem problem = formula(text);
    ASSERT_NEAR(evaluated(problem.function(), {0.6, 0.8}).f, value, 1e-12) << text;
    ASSERT_TRUE(matches_differences(problem.function(), {0.6, 0.8}, 1e-6)) << text;
  }
}

TEST(Formula, PointsAtAMistake) {
  const auto refusal = [](const std::string& f) { return refusal_of("formula", {{"f", f}}); };
  EXPECT_EQ(refusal("x1 + * 2"), "f: column 6: expected a number, a name or a bracket here\n  x1 + * 2\n       ^");
  EXPECT_THAT(refusal("2x1"), HasSubstr("column 2: expected an operator"));
  EXPECT_THAT(refusal("(x1 + 2"), HasSubstr("closes column 1"));
  EXPECT_THAT(refusal("sqtr(x1)"), HasSubstr("did you mean \"sqrt\"?"));
  EXPECT_THAT(refusal("x0 + 1"), HasSubstr("the variables are x1"));
  EXPECT_THAT(refusal("x99999999999"), HasSubstr("up to x1000000"));
  EXPECT_THAT(refusal("sin(x1, 2)"), HasSubstr("sin takes 1 argument, not 2"));
  EXPECT_THAT(refusal(std::string(100000, '(')), HasSubstr("nested more than 256 deep"));
  EXPECT_THAT(refusal_of("formula", {{"f", "x1"s}, {"residuals", Texts{"x1"}}}),
              HasSubstr("not the sum of the squared"));
  EXPECT_THAT(refusal_of("formula", {{"f", "x2"s}, {"gradient", Texts{"1"}}}), HasSubstr("gradient has 1 entries"));
}

TEST(CurveFit, RecoversTheParametersOfExactData) {
  const ScratchFolder folder;
  const std::string data = folder.write("d.csv", "Time (s);note;y\n0;a;3\n1;;1,5\n2;c;0,75\n");
  const host::Problem problem = builtin_problem("curve-fit", {{"data", data}, {"model", "y = a*exp(-k*`Time (s)`)"s}});
  EXPECT_TRUE(matches_differences(problem.function(), {2, 1}));
  EXPECT_THAT(solve(builtin_solver("newton"), problem).x,
              testing::Pointwise(testing::DoubleNear(1e-6), {3.0, std::log(2)}));
  const host::Settings named = {{"data", data}, {"model", "a + b*`Time (s)`"s}, {"parameters", Texts{"b=4", "a"}}};
  EXPECT_EQ(builtin_problem("curve-fit", named).default_start(), (std::vector{4.0, 1.0}));
  EXPECT_THAT(refusal_of("curve-fit", {{"data", data}, {"model", "y = a*time"s}}), HasSubstr("uses no column"));
  EXPECT_THAT(refusal_of("curve-fit", {{"data", data}, {"model", "y = a*note"s}}),
              HasSubstr("d.csv:2: \"a\" in column \"note\""));
}

TEST(Nist, ReadsAModelOfSeveralLinesWithAConstant) {
  const std::string head =
      "Data: 1 Response\r\nModel: Made-up Class\r\n 2 Parameters\r\n\r\n k = 2.0E0\r\n log[y] = b1\r\n + k*b2*x + e\r\n"
      " Starting Values\r\n b1 = 1 2 0 0\r\n b2 = .5 4 0 0\r\nResidual Sum of Squares: 0.25\r\nNumber of Observations: "
      "2\r\n"
      "Data: y x\r\n 1 1\r\n";
  const ScratchFolder folder;
  const host::Problem problem =
      builtin_problem("nist", {{"data", folder.write("whole", head + " 1 3\r\n")}, {"initial", 2.0}});
  EXPECT_EQ(evaluated(problem.function(), problem.default_start()).f, 10 * 10 + 26 * 26);
  EXPECT_EQ(problem.facts().minimum, 0.25);
  EXPECT_THAT(refusal_of("nist", {{"data", folder.write("cut", head)}}),
              HasSubstr("1 rows of data, but says that it has 2"));
}

TEST(Nist, GivesEachCertifiedSumOfSquares) {
  SECANT_NEEDS_REFERENCE();
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(reference_file("nist"))) {
    const host::Problem problem = builtin_problem("nist", {{"data", file.path().string()}});
    const double certified = file.path().stem() == "Lanczos1" ? 3.98e-21 : *problem.facts().minimum;
    const double tolerance = file.path().stem() == "Lanczos1" ? 1e-2 : 2e-10;
    EXPECT_NEAR(evaluated(problem.function(), nist_certified_values(file.path())).f, certified, tolerance * certified)
        << file;
    ++files;
  }
  EXPECT_EQ(files, 27);
}

}  // namespace
}  // namespace secant::test
