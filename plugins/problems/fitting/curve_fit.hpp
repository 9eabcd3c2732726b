#pragma once

#include <secant/data/table_file.hpp>
#include <secant/sdk/info.hpp>
#include <secant/sdk/objective.hpp>

#include <map>

namespace secant::problems {

// A model to fit, and the observations to fit it to.
struct Fit {
  std::string model;  // "response = expression". Without a left side, the response is the column y, or else the last.
  std::string what = "model";           // What messages call it.
  std::vector<std::string> parameters;  // If empty, all the names that are nothing else, in order of appearance.
  std::map<std::string, double> constants;
  std::vector<std::string> columns;
  std::size_t rows = 0;
  std::function<double(std::size_t row, std::size_t column)> number;  // Asked only for the columns that are used.
};

// f is the residual sum of squares, and the start is all ones. Throws InvalidInput.
std::unique_ptr<Objective> fit_objective(const Fit& fit);

struct CurveFit : data::TableFile {
  std::string model;
  std::vector<std::string> parameters;

  static void describe(ProblemInfo<CurveFit>& info);
  std::unique_ptr<Objective> create() const;
};

}  // namespace secant::problems
