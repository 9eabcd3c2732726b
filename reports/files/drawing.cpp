#include <secant/reports/files/drawing.hpp>

#include <secant/text/utf8.hpp>

#include <algorithm>
#include <cmath>

namespace secant::reports {

Drawing::Drawing(const Figure& figure) {
  constexpr double left = 58;
  constexpr double top = 8;
  constexpr double bottom = 228;
  constexpr double line_width = 1.2;
  std::size_t longest = 0;
  for (const Series& series : figure.series) {
    longest = std::max(longest, utf8_length(series.label));
  }
  const double entry_width = 34 + 0.6 * font_size * static_cast<double>(longest);
  width = std::max(width, entry_width + 20);
  const double right = width - 16;
  const AxisScale x(figure, true);
  const AxisScale y(figure, false);
  const auto across = [&](double place) { return std::lerp(left, right, (place - x.low) / (x.high - x.low)); };
  const auto down = [&](double place) { return std::lerp(bottom, top, (place - y.low) / (y.high - y.low)); };
  const auto add = [&](Kind kind, Path path, const Style& style) {
    std::transform(path.begin(), path.end(), path.begin(),
                   [&](const auto& point) { return std::pair(across(point.first), down(point.second)); });
    shapes.push_back({kind, std::move(path), style, line_width});
  };

  const Style grid{"#e4e7eb", {}};
  for (const Tick& tick : x.ticks) {
    shapes.push_back({Kind::line, {{across(tick.place), top}, {across(tick.place), bottom}}, grid, 0.5});
    labels.push_back({across(tick.place), bottom + 13, tick.text, 0.5, tick.exponent});
  }
  for (const Tick& tick : y.ticks) {
    shapes.push_back({Kind::line, {{left, down(tick.place)}, {right, down(tick.place)}}, grid, 0.5});
    labels.push_back({left - 4, down(tick.place) + 3, tick.text, 1, tick.exponent});
  }
  shapes.push_back({Kind::line, {{left, top}, {left, bottom}, {right, bottom}}, {"#58606b", {}}, 0.7});
  labels.push_back({(left + right) / 2, bottom + 28, figure.x.title});
  labels.push_back({11, (top + bottom) / 2, figure.y.title, 0.5, "", false});

  for (const Series& series : figure.series) {
    if (Path band = band_path(figure, series, x, y); !band.empty()) {
      add(Kind::band, std::move(band), series.style);
    }
  }
  const auto columns = static_cast<std::size_t>((width - 20) / entry_width + 1e-9);
  height = bottom + 36;
  for (std::size_t k = 0; k < figure.series.size(); ++k) {
    const Series& series = figure.series[k];
    for (const Path& path : line_paths(figure, series, x, y)) {
      add(Kind::line, path, series.style);
      if (figure.mark == Mark::line_and_points || path.size() == 1) {
        add(Kind::dots, path, series.style);
      }
    }
    const double start = (width - static_cast<double>(std::min(columns, figure.series.size())) * entry_width) / 2 +
                         static_cast<double>(k % columns) * entry_width + 8;
    height += k % columns == 0 ? 12 : 0;
    shapes.push_back({Kind::line, {{start, height - 6}, {start + 20, height - 6}}, series.style, line_width});
    labels.push_back({start + 24, height - 3, series.label, 0});
  }
  height += 4;
}

}  // namespace secant::reports
