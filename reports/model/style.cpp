#include <secant/reports/model/style.hpp>

#include <array>

namespace secant::reports {

Style nth_style(std::size_t index) {
  // Okabe and Ito's palette for colour-blind readers, with Tol's wine in place of the yellow, which is faint on white.
  constexpr std::array<std::string_view, 8> colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#56b4e9", "#000000", "#882255"};
  static const std::vector<std::vector<int>> dashes = {
      {}, {4, 2}, {1, 1}, {5, 1, 1, 1}, {8, 2}, {1, 3}, {4, 1, 1, 1, 1, 1}, {2, 2}};
  return {colours[index % colours.size()], dashes[index / colours.size() % dashes.size()]};
}

}  // namespace secant::reports
