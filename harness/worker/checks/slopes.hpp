#pragma once

#include <functional>
#include <vector>

namespace secant::worker {

struct Estimate {
  double value = 0;
  double allowed = 0;  // How far a right answer may be from it.
};

// The slopes at 0 of the values of `curve`, by central differences. No one step suits every function, so it tries steps
// from scale / 100 down, but none over `reach`, until each slope bears out the `given` one to 1e-6, or to its `slack`.
// For a slope that never does, it gives the steadiest estimate, with that estimate's own uncertainty allowed for.
std::vector<Estimate> estimate_slopes(const std::function<std::vector<double>(double)>& curve, double scale,
                                      double reach, const std::vector<double>& given, const std::vector<double>& slack);

}  // namespace secant::worker
