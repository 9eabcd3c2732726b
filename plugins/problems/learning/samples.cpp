#include "samples.hpp"

#include <fmt/core.h>

namespace secant::problems {
namespace {

data::Dataset read_samples(const Samples& source) {
  if (source.samples || source.features || source.classes || source.seed) {
    throw InvalidInput("samples, features, classes and seed are for synthetic data; leave them out, or leave out data");
  }
  std::string text = source.read();
  if (!data::looks_like_libsvm(text)) {
    return data::parse_csv(std::move(text), source.file.path, source.label, source.hints());
  }
  if (source.label) {
    throw InvalidInput(
        fmt::format("label names a CSV column, but {} is a LIBSVM file, whose labels come first", source.file.path));
  }
  return data::parse_libsvm(text, source.file.path);
}

}  // namespace

data::Dataset Samples::load(int usual_samples, int usual_features) const {
  if (file.path.empty() && (label || header || decimal)) {
    throw InvalidInput("label, header and decimal describe a file, but no data is given");
  }
  data::Dataset dataset =
      file.path.empty() ? data::synthetic_dataset(samples.value_or(usual_samples), features.value_or(usual_features),
                                                  classes.value_or(2), seed.value_or(1))
                        : read_samples(*this);
  if (standardize) {
    dataset.features = data::standardized(dataset.features);
  }
  return dataset;
}

void require_fair_size(double weights) {
  if (weights > 2.0 * data::max_feature_index) {
    throw InvalidInput(
        fmt::format("the model would have {:.0f} weights, and the limit is {}", weights, 2 * data::max_feature_index));
  }
}

}  // namespace secant::problems
