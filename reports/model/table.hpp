#pragma once

#include <secant/reports/model/style.hpp>

#include <optional>
#include <string>

namespace secant::reports {

// `text` is plain text for a reader, which each renderer escapes. `value` is the unrounded number behind it.
struct Cell {
  std::string text;
  std::optional<double> value = std::nullopt;
};

enum class Align { left, right, code };

struct Column {
  std::string title;
  Align align = Align::right;
};

struct Row {
  std::vector<Cell> cells;
  std::optional<Style> key = std::nullopt;  // How the row's subject is drawn in figures.
};

struct Table {
  std::string title;
  std::vector<std::string> notes;
  std::vector<Column> columns;
  std::vector<Row> rows = {};
};

// In all of these, infinity is "∞" and NaN is "–".
Cell count_cell(double count);
Cell real_cell(double value);
Cell ratio_cell(double ratio);
Cell seconds_cell(double seconds);

// Only 0 and 1 are shown as 0% and 100%.
Cell share_cell(double share);

}  // namespace secant::reports
