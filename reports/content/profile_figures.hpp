#pragma once

#include <secant/reports/analysis/profile.hpp>
#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

class ProfileFigures {
 public:
  explicit ProfileFigures(const Study& study);

  void add_problem(std::span<const Sample> samples);
  Section section() const;

  // The share of instances on which it needed the fewest evaluations, ties included.
  double wins(std::size_t solver) const;

 private:
  bool can_recompute() const;
  Figure view(Measure measure, const PerformanceProfile& profile) const;

  const Study& study_;
  std::vector<PerformanceProfile> profiles_;  // One for each measure.
};

}  // namespace secant::reports
