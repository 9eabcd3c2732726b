#include <secant/reports/files/drawing.hpp>
#include <secant/reports/files/formats.hpp>
#include <secant/text/utf8.hpp>

#include <cairo-pdf.h>

#include <memory>
#include <numbers>
#include <stdexcept>

namespace secant::reports {
namespace {

void paint(cairo_t* page, const Drawing::Shape& shape) {
  const unsigned long colour = std::stoul(std::string(shape.style.colour.substr(1)), nullptr, 16);
  const auto part = [&](unsigned shift) { return static_cast<double>(colour >> shift & 0xffU) / 255; };
  cairo_set_source_rgba(page, part(16), part(8), part(0),
                        shape.kind == Drawing::Kind::band ? Drawing::band_opacity : 1);
  for (const auto& [x, y] : shape.path) {
    if (shape.kind == Drawing::Kind::dots) {
      cairo_new_sub_path(page);
      cairo_arc(page, x, y, 2, 0, 2 * std::numbers::pi);
    } else {
      cairo_line_to(page, x, y);
    }
  }
  std::vector<double> dashes;
  for (const int length : shape.style.dashes) {
    dashes.push_back(length * shape.width);
  }
  cairo_set_dash(page, dashes.data(), static_cast<int>(dashes.size()), 0);
  cairo_set_line_width(page, shape.width);
  (shape.kind == Drawing::Kind::line ? cairo_stroke : cairo_fill)(page);
}

void paint(cairo_t* page, const Drawing::Label& label) {
  const std::string text = to_valid_utf8(label.text);
  cairo_text_extents_t exponent;
  cairo_text_extents_t base;
  cairo_save(page);
  cairo_set_font_size(page, Drawing::font_size);
  cairo_text_extents(page, label.exponent.c_str(), &exponent);
  cairo_text_extents(page, text.c_str(), &base);
  cairo_translate(page, label.x, label.y);
  cairo_rotate(page, label.is_upright ? 0 : -std::numbers::pi / 2);
  cairo_move_to(page, -label.anchor * (base.x_advance + 0.7 * exponent.x_advance), 0);
  cairo_show_text(page, text.c_str());
  cairo_rel_move_to(page, 0, -4);
  cairo_set_font_size(page, 0.7 * Drawing::font_size);
  cairo_show_text(page, label.exponent.c_str());
  cairo_restore(page);
}

}  // namespace

std::string figure_pdf(const Figure& figure) {
  const Drawing drawing(figure);
  std::string bytes;
  const auto collect = [](void* target, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(target)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  const std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface(
      cairo_pdf_surface_create_for_stream(collect, &bytes, drawing.width, drawing.height), &cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> page(cairo_create(surface.get()), &cairo_destroy);
  cairo_set_line_join(page.get(), CAIRO_LINE_JOIN_ROUND);
  for (const Drawing::Shape& shape : drawing.shapes) {
    paint(page.get(), shape);
  }
  cairo_set_source_rgb(page.get(), 0.1, 0.1, 0.1);
  cairo_select_font_face(page.get(), "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  for (const Drawing::Label& label : drawing.labels) {
    paint(page.get(), label);
  }
  cairo_surface_finish(surface.get());
  if (const cairo_status_t status = cairo_status(page.get()); status != CAIRO_STATUS_SUCCESS) {
    throw std::runtime_error(std::string("cannot draw a PDF figure: ") + cairo_status_to_string(status));
  }
  return bytes;
}

}  // namespace secant::reports
