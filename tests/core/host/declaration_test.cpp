#include <secant/host/errors.hpp>
#include <secant/host/plugin_file.hpp>
#include <secant/host/solver.hpp>
#include <secant/sdk/plugin.hpp>

#include <gmock/gmock.h>

namespace secant::host {
namespace {

struct Knobs {
  enum class Mode : std::uint8_t { slow, fast };

  int count = 3;
  double rate = 0.5;
  Mode mode = Mode::fast;
  std::optional<double> limit;
  std::vector<double> weights;

  static void describe(SolverInfo<Knobs>& info) {
    info.name("knobs");
    info.parameter("count", &Knobs::count, "").at_least(1);
    info.parameter("rate", &Knobs::rate, "").above(0);
    info.choice("mode", &Knobs::mode, {{"slow", Mode::slow}, {"fast", Mode::fast}}, "");
    info.parameter("limit", &Knobs::limit, "");
    info.parameter("weights", &Knobs::weights, "");
  }

  void validate() const {
    if (mode == Mode::slow && limit == 7.0 && weights == std::vector{1.0, 2.0}) {
      throw InvalidInput("all arrived");
    }
  }

  void minimize(Run& /*run*/, VectorRef /*x*/) const {}
};

SolverEntry knobs() {
  return PluginFile(Plugin::of<Knobs>()).solvers().at(0);
}

std::string complaint(const Settings& settings) {
  try {
    const Solver solver(knobs(), settings);
    return "";
  } catch (const BadInput& error) {
    return error.what();
  }
}

TEST(Declaration, FillsInDefaultsAndConvertsNumbersWithoutLoss) {
  const Settings expected = {{"count", std::int64_t{1000}}, {"mode", std::string("fast")}, {"rate", 2.0}};
  EXPECT_EQ(knobs().declaration.completed({{"count", 1e3}, {"rate", std::int64_t{2}}}), expected);
}

TEST(Declaration, NamesTheParameterItsValueAndTheRule) {
  EXPECT_EQ(complaint({{"rate", 0.0}}), "rate = 0 must be above 0");
  EXPECT_EQ(complaint({{"rate", std::numeric_limits<double>::infinity()}}), "rate = inf must be a finite number");
  EXPECT_EQ(complaint({{"count", 2.5}}), "count = 2.5 must be a whole number");
  EXPECT_THAT(complaint({{"count", 1e10}}), testing::HasSubstr("at most 2147483647"));
  EXPECT_EQ(complaint({{"mode", std::string("fsat")}}),
            "mode = \"fsat\" is not one of its choices; did you mean \"fast\"?");
  EXPECT_EQ(complaint({{"rtae", 1.0}}), "solver \"knobs\" has no parameter \"rtae\"; did you mean \"rate\"?");
}

TEST(Declaration, PassesEveryTypeOfValueThroughTheAbi) {
  EXPECT_EQ(complaint({{"mode", std::string("slow")}, {"limit", 7.0}, {"weights", std::vector{1.0, 2.0}}}),
            "all arrived");
}

TEST(Declaration, ReadsDescriptorsOfAnEarlierOrALaterSize) {
  struct LaterParameter {
    secant_parameter known;
    double added_later;
  } parameters[2] = {};
  for (std::size_t k = 0; k < 2; ++k) {
    parameters[k].known.size = sizeof(LaterParameter);
    parameters[k].known.name = k == 0 ? "a" : "b";
    parameters[k].known.type = SECANT_REAL;
  }
  secant_info earlier{};
  earlier.size = offsetof(secant_info, unavailable);
  earlier.name = "old";
  earlier.parameter_count = 2;
  earlier.parameters = &parameters[0].known;
  earlier.unavailable = "this lies past the size";
  const Declaration declaration = read_declaration(Kind::solver, &earlier);
  EXPECT_EQ(declaration.parameters.at(1).name, "b");
  EXPECT_EQ(declaration.unavailable, "");
}

}  // namespace
}  // namespace secant::host
