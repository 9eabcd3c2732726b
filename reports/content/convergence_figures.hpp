#pragma once

#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

// Reads the problem's traces, one at a time. Where there is nothing to draw, a paragraph says so.
Block convergence_figures(Study& study, std::size_t problem, std::span<const Sample> samples);

}  // namespace secant::reports
