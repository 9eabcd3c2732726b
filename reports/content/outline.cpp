#include <secant/reports/content/outline.hpp>

#include <secant/reports/content/convergence_figures.hpp>
#include <secant/reports/content/memory_figures.hpp>
#include <secant/reports/content/profile_figures.hpp>
#include <secant/reports/content/summary_tables.hpp>
#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

constexpr std::size_t screenful = 30;

template <class Item>
void sort_by_solver(std::vector<Item>& items) {
  std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) { return a.solver < b.solver; });
}

std::vector<SampleSummary> summaries_of(Study& study, std::size_t problem) {
  std::vector<SampleSummary> summaries;
  study.for_each_sample(problem, [&](Sample&& sample) { summaries.push_back(summarise(sample)); });
  sort_by_solver(summaries);
  return summaries;
}

// The parts of a report that draw on every problem.
struct Overview {
  Ranking ranking;
  ProfileFigures profile;
  MemoryFigures memory;
};

std::vector<Block> problem_blocks(Study& study, std::size_t problem, const Variant& variant, Overview& overview) {
  std::vector<Sample> samples;
  study.for_each_sample(problem, [&](Sample&& sample) { samples.push_back(std::move(sample)); });
  if (samples.empty()) {
    return {};
  }
  sort_by_solver(samples);
  std::vector<SampleSummary> summaries(samples.size());
  std::transform(samples.begin(), samples.end(), summaries.begin(), summarise);
  overview.ranking.add_problem(summaries);
  overview.profile.add_problem(samples);

  const auto n = static_cast<std::size_t>(study.problems()[problem].n);
  std::vector<Block> blocks;
  blocks.emplace_back(Paragraph{(n > 0 ? count_of(n, "variable") : "Its set-up failed") +
                                (variant.settings.empty() ? "" : " · ") + settings_text(variant)});
  blocks.emplace_back(problem_table(study, summaries));
  blocks.push_back(convergence_figures(study, problem, samples));
  if (auto figures = overview.memory.add_problem(summaries)) {
    blocks.emplace_back(std::move(*figures));
  }
  return blocks;
}

Section problems_section(Study& study, Overview& overview) {
  const std::vector<Variant> variants = study.problem_variants();
  const std::vector<std::string> labels = short_labels(variants);
  Section section{"Problems"};
  for (std::size_t problem = 0; problem < variants.size(); ++problem) {
    if (auto blocks = problem_blocks(study, problem, variants[problem], overview); !blocks.empty()) {
      section.subsections.push_back({labels[problem], std::move(blocks)});
    }
  }
  return section;
}

Section summary_section(Study& study, std::span<const Standing> standings) {
  Section section{"Summary"};
  if (const store::Completion done = study.reader().completion(); done.stored < done.planned) {
    section.blocks.emplace_back(Paragraph{
        fmt::format("The grid is incomplete: {} of its {} runs are stored.", done.stored, done.planned), true});
  }
  if (standings.empty()) {
    section.blocks.emplace_back(Paragraph{"No runs are stored."});
    return section;
  }
  if (standings.front().converged == 0) {
    section.blocks.emplace_back(Paragraph{"No run converged. Each problem's table says how the runs ended.", true});
  }
  section.blocks.emplace_back(ranking_table(study, standings));
  return section;
}

Section setup_section(Study& study) {
  Section section{"Set-up"};
  if (const auto protocol = study.reader().protocol()) {
    section.blocks.emplace_back(Paragraph{fmt::format("Seed {}. Starts: {}. Stopping rule: {}.", protocol->seed,
                                                      settings_text(parse_variant("", protocol->starts)),
                                                      settings_text(parse_variant("", protocol->stop)))});
  }
  Table table{"Solvers in full", {}, {{"Solver", Align::left}, {"Settings", Align::left}}};
  for (std::size_t solver = 0; solver < study.solvers().size(); ++solver) {
    table.rows.push_back(
        {{{study.solver_label(solver)}, {settings_text(study.solvers()[solver])}}, Study::solver_style(solver)});
  }
  if (!table.rows.empty()) {
    section.blocks.emplace_back(std::move(table));
  }
  return section;
}

Table brief_by_problem(Study& study) {
  const std::vector<std::string> labels = short_labels(study.problem_variants());
  Table all = problem_table(study, {});
  all.columns.insert(all.columns.begin(), {"Problem", Align::left});
  all.notes.push_back(study.charges_text());
  for (std::size_t problem = 0; problem < labels.size(); ++problem) {
    for (Row& row : problem_table(study, summaries_of(study, problem)).rows) {
      row.cells.insert(row.cells.begin(), {labels[problem]});
      all.rows.push_back(std::move(row));
    }
  }
  return all;
}

Table brief_ranking(Study& study) {
  Ranking ranking;
  for (std::size_t problem = 0; problem < study.problems().size(); ++problem) {
    ranking.add_problem(summaries_of(study, problem));
  }
  const std::vector<Standing> standings = ranking.standings();
  Table table = ranking_table(study, std::span(standings).first(std::min(screenful, standings.size())));
  if (standings.size() > screenful) {
    table.notes.insert(table.notes.begin(), fmt::format("These are the first {} of {} solvers; the report has all.",
                                                        screenful, standings.size()));
  }
  return table;
}

}  // namespace

Document full_report(Study& study) {
  Overview overview{{}, ProfileFigures(study), MemoryFigures(study)};
  Section problems = problems_section(study, overview);
  const std::vector<Standing> standings = overview.ranking.standings();
  const std::vector<store::Batch> batches = study.reader().batches();

  Document document;
  document.title = batches.empty() || batches.back().name.empty() ? "Solver comparison" : batches.back().name;
  document.subtitle =
      fmt::format("{} of {} on {}", count_of(static_cast<std::size_t>(study.reader().run_counts().current), "run"),
                  count_of(standings.size(), "solver"), count_of(problems.subsections.size(), "problem"));
  document.sections.push_back(summary_section(study, standings));
  document.sections.push_back(overview.profile.section());
  document.sections.push_back(overview.memory.section());
  document.sections.push_back(std::move(problems));
  document.sections.push_back(setup_section(study));
  std::erase_if(document.sections, [](const Section& part) { return part.blocks.empty() && part.subsections.empty(); });
  return document;
}

Table brief_report(Study& study) {
  const bool fits = study.problems().size() * study.solvers().size() <= screenful;
  return fits ? brief_by_problem(study) : brief_ranking(study);
}

}  // namespace secant::reports
