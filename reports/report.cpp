#include <secant/reports/report.hpp>

#include <secant/reports/content/outline.hpp>
#include <secant/reports/html/page.hpp>
#include <secant/reports/terminal/text_table.hpp>

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace secant::reports {
namespace {

namespace fs = std::filesystem;

void require_replaceable(const fs::path& page) {
  std::error_code error;
  if (!fs::exists(fs::symlink_status(page, error))) {
    return;
  }
  std::string opening(page_opening_size, '\0');
  if (fs::is_regular_file(page, error)) {
    std::ifstream(page, std::ios::binary).read(opening.data(), page_opening_size);
  }
  if (!opens_our_page(opening)) {
    throw store::Refused(page.string() + ": Secant did not write this file; move it, or choose another folder");
  }
}

void make_folder(const std::string& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw store::Refused(folder + ": cannot make this folder (" + error.message() + "); choose another");
  }
}

// Through a draft, so that a full disk leaves the earlier report whole.
void replace_file(const fs::path& path, std::string_view text) {
  const fs::path draft = path.string() + ".draft-" + std::to_string(getpid());
  std::ofstream file(draft, std::ios::binary);
  file << text;
  file.close();
  std::error_code error(file ? 0 : errno, std::generic_category());
  if (file) {
    fs::rename(draft, path, error);
  }
  if (!file || error) {
    const std::string cause = error.message();
    fs::remove(draft, error);
    throw store::Failure(path.string() + ": cannot write the report: " + cause);
  }
}

}  // namespace

std::string write_report(const std::string& database, const std::string& folder, const Options& /*options*/) {
  Study study(database);
  const fs::path page = fs::path(folder) / "index.html";
  require_replaceable(page);
  make_folder(folder);
  replace_file(page, render_page(full_report(study)));
  return page.string();
}

std::string terminal_summary(const std::string& database, const Options& /*options*/) {
  Study study(database);
  const Table table = brief_report(study);
  return table.rows.empty() ? "No runs are stored.\n" : render_text(table);
}

}  // namespace secant::reports
