#pragma once

#include <secant/reports/content/study.hpp>
#include <secant/reports/model/table.hpp>

namespace secant::reports {

Table ranking_table(const Study& study, std::span<const Standing> standings);

// The solvers on one problem.
Table problem_table(const Study& study, std::span<const SampleSummary> summaries);

}  // namespace secant::reports
