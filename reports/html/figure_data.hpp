#pragma once

#include <secant/reports/model/figure.hpp>

namespace secant::reports {

// The `Figure` of types.d.ts. Coordinates keep about four digits, and those that are not finite are null.
std::string figure_json(const Figure& figure);

// Deflated and in base 64: a page carries its figures so, and unpacks each when it is needed.
std::string packed(std::string_view text);

}  // namespace secant::reports
