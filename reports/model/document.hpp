#pragma once

// All that a renderer sees of a report. Every string is plain text.

#include <secant/reports/model/figure.hpp>
#include <secant/reports/model/table.hpp>

#include <variant>

namespace secant::reports {

struct Paragraph {
  std::string text;
  bool is_warning = false;
};

using Block = std::variant<Paragraph, Table, FigureGroup>;

struct Section {
  std::string title;
  std::vector<Block> blocks = {};
  std::vector<Section> subsections = {};
};

struct Document {
  std::string title;
  std::string subtitle;
  std::vector<Section> sections = {};
};

}  // namespace secant::reports
