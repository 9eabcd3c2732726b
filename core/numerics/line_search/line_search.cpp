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
  if (line_search >= LineSearchKind::lewis_overton && c2 <= c1) {
    throw InvalidInput("c2 = " + decimal_text(c2) + " must be above c1 = " + decimal_text(c1));
  }
  if (line_search == LineSearchKind::hager_zhang && c1 >= 0.5) {
    throw InvalidInput("c1 = " + decimal_text(c1) + " must be below 0.5 for hager-zhang");
  }
  if (min_step && max_step && *max_step <= *min_step) {
    throw InvalidInput("max_step = " + decimal_text(*max_step) +
                       " must be above min_step = " + decimal_text(*min_step));
  }
}

LineSearchResult search_line(const LineSearchOptions& options, LineFunction& function, const LineStart& start) {
  LineTrials line(function, start);
  switch (options.line_search) {
    case LineSearchKind::fixed:
      return fixed_search(options, line);
    case LineSearchKind::exact:
      return exact_search(options, line);
    case LineSearchKind::hager_zhang:
      return hager_zhang_search(options, line);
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
