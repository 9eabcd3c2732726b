#include <secant/numerics/line_search/line_search.hpp>

#include <secant/numerics/line_search/trials.hpp>
#include <secant/sdk/errors.hpp>

#include <array>
#include <charconv>
#include <string>

namespace secant {
namespace {

std::string decimal_text(double value) {
  std::array<char, 32> text{};
  const auto format = value >= 1e-9 && value < 1e9 ? std::chars_format::fixed : std::chars_format::general;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format).ptr};
}

}  // namespace

void LineSearchOptions::validate() const {
  if (line_search != LineSearchKind::armijo && c2 <= c1) {
    throw InvalidInput("c2 = " + decimal_text(c2) + " must be above c1 = " + decimal_text(c1));
  }
}

LineSearchResult search_line(const LineSearchOptions& options, LineFunction& function, const LineStart& start) {
  LineTrials line(function, start);
  switch (options.line_search) {
    case LineSearchKind::armijo:
      return armijo_search(options, line);
    case LineSearchKind::lewis_overton:
      return lewis_overton_search(options, line);
    case LineSearchKind::more_thuente:
      return more_thuente_search(options, line);
  }
  return {};
}

}  // namespace secant
