#pragma once

#include <secant/reports/model/document.hpp>

namespace secant::reports {

// A page that needs no other file.
std::string render_page(const Document& document);

// Whether a file whose first `page_opening_size` bytes are these came from render_page.
inline constexpr int page_opening_size = 256;
bool opens_our_page(std::string_view opening);

}  // namespace secant::reports
