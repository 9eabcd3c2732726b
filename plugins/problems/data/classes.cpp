#include <secant/data/classes.hpp>

#include <secant/sdk/errors.hpp>

#include <fmt/core.h>

namespace secant::data {

std::vector<double> class_signs(const Dataset& dataset) {
  const std::vector<double>& labels = dataset.labels;
  const double first = labels.at(0);
  const auto other = std::find_if(labels.begin(), labels.end(), [&](double label) { return label != first; });
  if (other == labels.end()) {
    throw InvalidInput(fmt::format("{}:{}: every row from here on has the label {}; two classes are needed",
                                   dataset.source, dataset.lines[0], first));
  }
  const auto [smaller, larger] = std::minmax(first, *other);
  std::vector<double> signs(labels.size());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] != smaller && labels[i] != larger) {
      throw InvalidInput(fmt::format("{}:{}: the label {} is a third class after {} and {}; the rows must have two",
                                     dataset.source, dataset.lines[i], labels[i], smaller, larger));
    }
    signs[i] = labels[i] == larger ? 1 : -1;
  }
  return signs;
}

}  // namespace secant::data
