#pragma once

#include <secant/data/dataset.hpp>
#include <secant/data/table_file.hpp>

namespace secant::problems {

// The parameters that say where a classifier's samples come from.
struct Samples : data::TableFile {
  std::optional<std::string> label;
  bool standardize = false;
  std::optional<int> samples;
  std::optional<int> features;
  std::optional<int> classes;
  std::optional<std::uint64_t> seed;

  template <class Info>
  static void describe_samples(Info& info) {
    info.parameter("data", &Samples::file,
                   "the samples, as LIBSVM or CSV, perhaps gzipped; without it they are synthetic");
    info.parameter("label", &Samples::label, "the CSV column that holds the classes; by default the last");
    info.parameter("standardize", &Samples::standardize, "give each feature mean 0 and variance 1");
    describe_table(info);
    info.parameter("samples", &Samples::samples, "rows of synthetic data").within(2, 1e7);
    info.parameter("features", &Samples::features, "features of synthetic data; a row uses at most 50")
        .within(1, data::max_feature_index);
    info.parameter("classes", &Samples::classes, "classes of synthetic data; by default 2")
        .within(2, data::max_classes);
    info.parameter("seed", &Samples::seed, "decides the synthetic data; by default 1");
  }

  // The arguments are the defaults for synthetic data. Throws InvalidInput.
  data::Dataset load(int usual_samples, int usual_features) const;
};

// Throws InvalidInput if a model would have absurdly many weights.
void require_fair_size(double weights);

}  // namespace secant::problems
