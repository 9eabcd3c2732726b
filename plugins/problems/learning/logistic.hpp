#pragma once

#include "binary_logistic.hpp"

#include <secant/data/classes.hpp>
#include <secant/data/libsvm.hpp>
#include <secant/sdk/info.hpp>

namespace secant::problems {

struct Logistic {
  File file;
  double lambda = 1e-3;

  static void describe(ProblemInfo<Logistic>& info) {
    info.name("logistic").summary("L2-regularised logistic regression on a LIBSVM file");
    info.details(
        "f is the mean over the rows of log(1 + exp(-y w.x)), plus (lambda / 2) |w|^2, with no intercept and no "
        "scaling. The file has two classes: y is -1 for the smaller label and +1 for the larger. Each line is a "
        "label and then index:value pairs, with indices that rise from 1. A row with no features counts, and a blank "
        "line does not. n is the largest index, and the start is w = 0. The file may be gzipped. The limits are " +
        std::to_string(data::max_data_file_bytes >> 30) + " GiB of text and an index of " +
        std::to_string(data::max_feature_index) + ".");
    info.offers(Capability::gradient | Capability::hessian | Capability::hessian_product | Capability::start);
    info.parameter("data", &Logistic::file, "the samples, in LIBSVM format").required();
    info.parameter("lambda", &Logistic::lambda, "weight of the penalty; at 0, separable data has no minimiser")
        .at_least(0);
  }

  std::unique_ptr<Objective> create() const {
    const data::Dataset dataset = data::read_libsvm(file.path);
    return std::make_unique<BinaryLogistic>(dataset.features, data::class_signs(dataset), lambda);
  }
};

}  // namespace secant::problems
