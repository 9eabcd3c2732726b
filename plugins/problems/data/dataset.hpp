#pragma once

#include <secant/data/sparse_rows.hpp>

#include <string>

namespace secant::data {

// Labelled samples, whatever format they were read from. All numbers are finite.
struct Dataset {
  std::string source;  // The file's name, for messages.
  SparseRows features;
  std::vector<double> labels;
  std::vector<std::size_t> lines;  // Where each sample is in the file, from 1.
};

}  // namespace secant::data
