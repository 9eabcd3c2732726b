#include <secant/numerics/line_search/interpolation.hpp>
#include <secant/numerics/line_search/trials.hpp>

namespace secant {

// On a parabola the slope is linear, so one trial gives the minimiser in closed form. Elsewhere this is a strong Wolfe
// search that leaves next to no slope.
LineSearchResult exact_search(const LineSearchOptions& options, LineTrials& line) {
  const LinePoint origin = line.origin();
  LinePoint point = line.at(line.first_step());
  const double trapezoid = 0.5 * point.step * (origin.slope + point.slope);
  const bool is_parabola =
      point.slope > origin.slope && std::abs(point.f - trapezoid) <= 1e-6 * point.step * (point.slope - origin.slope);
  if (is_parabola && point.slope != 0) {
    point = line.at(line.capped(secant_root(origin, point)));
  }
  return strong_wolfe_from(point, {.c1 = 1e-12, .c2 = 1e-10, .shrink = options.shrink, .narrow_enough = 1e-8}, line);
}

}  // namespace secant
