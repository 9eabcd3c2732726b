#include <secant/reports/report.hpp>

#include <secant/reports/content/outline.hpp>
#include <secant/reports/files/folder.hpp>
#include <secant/reports/terminal/text_table.hpp>

namespace secant::reports {

std::string write_report(const std::string& database, const std::string& folder, const Options& options) {
  // Beyond this there would be thousands of files, which take far longer than the page.
  constexpr std::size_t most_problems_with_files = 20;
  Study study(database, options);
  Document document = full_report(study);
  const bool with_problem_files = options.all_files || study.problems().size() <= most_problems_with_files;
  document.sections.back().blocks.emplace_back(
      Paragraph{std::string("The figures and tables are also in the folders figures and tables beside this page") +
                (with_problem_files
                     ? "."
                     : ", except those of single problems: there are many, so they need --all-files or a filter.")});
  write_folder(document, folder, with_problem_files);
  return std::filesystem::path(folder) / "index.html";
}

std::string terminal_summary(const std::string& database, const Options& options) {
  Study study(database, options);
  const Table table = brief_report(study);
  return table.rows.empty() ? "No runs are stored.\n" : render_text(table);
}

}  // namespace secant::reports
