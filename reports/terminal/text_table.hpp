#pragma once

#include <secant/reports/model/table.hpp>

namespace secant::reports {

// Aligned columns, then the notes. A column with no text is left out, and so is a first cell that repeats the one
// above.
std::string render_text(const Table& table);

}  // namespace secant::reports
