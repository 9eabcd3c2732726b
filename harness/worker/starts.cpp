#include <secant/worker/starts.hpp>

#include <secant/random/random.hpp>

#include <algorithm>

namespace secant::worker {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Purpose : std::uint8_t { start, run };

Random stream_for(Purpose purpose, std::uint64_t seed, std::uint64_t problem_key, std::int64_t index) {
  return Random(seed).stream(problem_key).stream(static_cast<std::uint64_t>(purpose)).stream(index);
}

struct Interval {
  double low = -infinity;
  double high = infinity;

  // Clipping would pile the starts up on the bounds, so what falls outside is reflected back in.
  double folded(double value) const {
    if (value >= low && value <= high) {
      return value;
    }
    const double width = high - low;
    const double excess = value < low ? low - value : value - high;
    const double depth = width > 0 ? std::abs(std::remainder(excess, 2 * width)) : 0;
    return value < low ? low + depth : high - depth;
  }
};

// The rule's low and high where given, else the bounds, else -1 and 1; always cut to the bounds.
Interval sampling_box(const wire::StartRule& rule, Interval bounds) {
  Interval box{std::max(rule.low.value_or(-infinity), bounds.low), std::min(rule.high.value_or(infinity), bounds.high)};
  if (box.low > box.high) {
    box = bounds;
  }
  if (std::isinf(box.low)) {
    box.low = std::min(-1.0, box.high - 2);
  }
  if (std::isinf(box.high)) {
    box.high = std::max(1.0, box.low + 2);
  }
  return box;
}

}  // namespace

std::vector<double> make_start(const wire::StartRule& rule, const host::Problem& problem, std::uint64_t seed,
                               std::uint64_t problem_key, std::int64_t index) {
  const host::Facts& facts = problem.facts();
  Random random = stream_for(Purpose::start, seed, problem_key, index);
  std::vector<double> x = problem.default_start();
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Interval bounds = facts.lower != nullptr ? Interval{facts.lower[i], facts.upper[i]} : Interval{};
    switch (rule.kind) {
      case wire::StartKind::own:
        break;
      case wire::StartKind::normal:
        x[i] = bounds.folded(rule.scale * random.normal());
        break;
      case wire::StartKind::perturbed:
        x[i] = bounds.folded(x[i] + rule.scale * std::max(1.0, std::abs(x[i])) * random.normal());
        break;
      case wire::StartKind::uniform: {
        const Interval box = sampling_box(rule, bounds);
        x[i] = std::lerp(box.low, box.high, random.uniform());
        break;
      }
    }
  }
  problem.project(x);
  return x;
}

std::uint64_t make_run_seed(std::uint64_t seed, std::uint64_t problem_key, std::int64_t index) {
  return stream_for(Purpose::run, seed, problem_key, index).bits();
}

}  // namespace secant::worker
