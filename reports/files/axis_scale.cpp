#include <secant/reports/files/axis_scale.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace secant::reports {
namespace {

Tick tick_at(double place, bool is_log) {
  const double value = is_log ? std::pow(10, place) : place;
  const double exponent = is_log ? std::floor(place + 1e-9) : std::floor(std::log10(std::abs(value)) + 1e-9);
  if ((!is_log && value == 0) || (exponent >= -3 && exponent < 5)) {
    return {place, fmt::format("{:.5g}", value + 0.0), ""};
  }
  const std::string mantissa =
      fmt::format("{:.3g}", is_log ? std::pow(10, place - exponent) : value / std::pow(10, exponent));
  return {place, mantissa == "1" ? "10" : mantissa + "×10", fmt::format("{:.0f}", exponent)};
}

std::vector<double> round_places(double low, double high, bool is_log) {
  const double span = high - low;
  const double unit = std::pow(10, std::floor(std::log10(span / 3)));
  const double stride = is_log ? std::max(1.0, std::ceil(span / 7))
                               : unit * (span > 15 * unit  ? 5
                                         : span > 7 * unit ? 2
                                                           : 1);
  const std::vector<double> mantissas = !is_log || span > 3 ? std::vector{1.0}
                                        : span > 1          ? std::vector{1.0, 2.0, 5.0}
                                                            : std::vector{1.0, 1.5, 2.0, 3.0, 5.0, 7.0};
  std::vector<double> places;
  for (int k = 0; k < 20; ++k) {
    for (const double mantissa : mantissas) {
      places.push_back((std::floor(low / stride) + k) * stride + std::log10(mantissa));
    }
  }
  return places;
}

}  // namespace

AxisScale::AxisScale(const Figure& figure, bool is_x)
    : is_log((is_x ? figure.x : figure.y).scale == Scale::logarithmic), low(HUGE_VAL), high(-HUGE_VAL) {
  const Axis& axis = is_x ? figure.x : figure.y;
  for (const Series& series : figure.series) {
    for (const auto* values : is_x ? std::vector{&series.x} : std::vector{&series.y, &series.lower, &series.upper}) {
      for (const double value : *values) {
        low = std::isfinite(value) ? std::fmin(low, place(value)) : low;
        high = std::isfinite(value) ? std::fmax(high, place(value)) : high;
      }
    }
  }
  if (low > high) {
    low = high = 0;
  }
  const double margin = std::max(0.03 * (high - low), is_log       ? (0.4 - (high - low)) / 2
                                                      : high > low ? 0
                                                                   : std::max(0.1 * std::abs(high), 1e-9));
  low = axis.min ? place(*axis.min) : low - margin;
  high = axis.max ? place(*axis.max) : high + margin;
  std::vector<double> places = round_places(low, high, is_log);
  if (!axis.ticks.empty()) {
    places.resize(axis.ticks.size());
    std::transform(axis.ticks.begin(), axis.ticks.end(), places.begin(), [&](double value) { return place(value); });
  }
  for (const double at : places) {
    const bool has_room = ticks.empty() || at - ticks.back().place > 0.05 * (high - low);
    if (at >= low - 1e-12 && at <= high + 1e-12 && has_room) {
      ticks.push_back(tick_at(at, is_log));
    }
  }
}

double AxisScale::place(double value) const {
  return value == HUGE_VAL                                 ? high
         : !std::isfinite(value) || (is_log && value <= 0) ? NAN
         : is_log                                          ? std::log10(value)
                                                           : value;
}

std::vector<Path> line_paths(const Figure& figure, const Series& series, const AxisScale& x, const AxisScale& y) {
  std::vector<Path> paths(1);
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    const std::pair point(x.place(series.x[k]), y.place(series.y[k]));
    if (std::isnan(point.first + point.second) || std::isinf(series.y[k])) {
      paths.emplace_back();
      continue;
    }
    if (figure.mark == Mark::steps && !paths.back().empty()) {
      paths.back().emplace_back(point.first, double{paths.back().back().second});
    }
    paths.back().push_back(point);
  }
  std::erase(paths, Path());
  return paths;
}

Path band_path(const Figure& figure, const Series& series, const AxisScale& x, const AxisScale& y) {
  constexpr std::size_t most_bands = 8;  // More than this hide each other.
  Path path;
  for (std::size_t k = 0; series.lower != series.upper && figure.series.size() <= most_bands && k < 2 * series.x.size();
       ++k) {
    const bool is_lower = k < series.x.size();
    const std::size_t i = is_lower ? k : 2 * series.x.size() - 1 - k;
    if (const std::pair point(x.place(series.x[i]), y.place((is_lower ? series.lower : series.upper)[i]));
        !std::isnan(point.first + point.second)) {
      path.push_back(point);
    }
  }
  return path;
}

}  // namespace secant::reports
