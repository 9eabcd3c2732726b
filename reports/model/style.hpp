#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace secant::reports {

struct Style {
  std::string_view colour;  // As #rrggbb.
  std::vector<int> dashes;  // Lengths of dash and gap in turn, in line widths; none for a solid line.

  bool operator==(const Style&) const = default;
};

// The first 8 are solid and differ in colour, and the first 64 all differ.
Style nth_style(std::size_t index);

}  // namespace secant::reports
