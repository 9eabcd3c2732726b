#pragma once

#include <secant/sdk/info.hpp>
#include <secant/sdk/objective.hpp>

namespace secant::problems {

// `initial` is 1 or 2. Throws InvalidInput with file, line and cause.
std::unique_ptr<Objective> nist_objective(std::string_view text, const std::string& source, int initial);

struct Nist {
  File file;
  int initial = 1;

  static void describe(ProblemInfo<Nist>& info);
  std::unique_ptr<Objective> create() const;
};

}  // namespace secant::problems
