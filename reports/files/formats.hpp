#pragma once

// Figures and tables as files of their own.

#include <secant/reports/model/document.hpp>

namespace secant::reports {

std::string figure_svg(const Figure& figure);
std::string figure_pdf(const Figure& figure);
std::string figure_pgfplots(const Figure& figure, const FigureGroup& group);
std::string figure_csv(const Figure& figure);

// CSV and JSON have the unrounded numbers.
std::string table_csv(const Table& table);
std::string table_json(const Table& table);
std::string table_markdown(const Table& table);
std::string table_latex(const Table& table);

}  // namespace secant::reports
