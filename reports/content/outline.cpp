#include <secant/reports/content/outline.hpp>

#include <secant/reports/content/overview.hpp>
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

std::vector<Block> notices(Study& study) {
  std::vector<Block> blocks;
  if (const store::Completion done = study.reader().completion(); done.stored < done.planned) {
    blocks.emplace_back(
        Paragraph{fmt::format("The grid is incomplete: {} of its {} runs are stored.", done.stored, done.planned),
                  Tone::warning});
  }
  std::set<std::string> processors;
  for (const store::Batch& batch : study.reader().batches()) {
    if (batch.has_current_runs) {
      processors.insert(batch.machine.cpu + ", " + batch.machine.instruction_set);
    }
  }
  if (processors.size() > 1) {
    blocks.emplace_back(
        Paragraph{fmt::format("The runs come from different CPUs ({}), so their timings cannot be compared.",
                              fmt::join(processors, "; ")),
                  Tone::warning});
  }
  return blocks;
}

void add_provenance(Study& study, Section& section) {
  Table machines{"Machines",
                 {},
                 {{"CPU", Align::left},
                  {"Vectors", Align::left},
                  {"System", Align::left},
                  {"Compiler", Align::left},
                  {"Secant", Align::left},
                  {"Batches"},
                  {"First started", Align::left}}};
  std::map<std::vector<std::string>, std::pair<double, std::string>> uses;
  const std::vector<store::Batch> batches = study.reader().batches();
  for (const store::Batch& batch : batches) {
    const store::Machine& machine = batch.machine;
    if (batch.has_current_runs) {
      ++uses.try_emplace(
                {machine.cpu, machine.instruction_set, machine.system, machine.compiler, machine.secant_version}, 0,
                batch.started)
            .first->second.first;
    }
  }
  for (const auto& [texts, use] : uses) {
    machines.rows.push_back(
        {{{texts[0]}, {texts[1]}, {texts[2]}, {texts[3]}, {texts[4]}, count_cell(use.first), {use.second}}});
  }
  section.blocks.emplace_back(std::move(machines));
  Table hashes{
      "Plugins and data",
      {},
      {{"Name", Align::left}, {"Version", Align::left}, {"Plugin hash", Align::code}, {"Data hashes", Align::code}}};
  std::set<std::string> seen;
  const auto add = [&](const store::Variant& record) {
    if (seen.insert(record.name + record.data_hashes).second) {
      hashes.rows.push_back({{{record.name},
                              {record.version},
                              {record.plugin_hash},
                              {record.data_hashes == "{}" ? "" : record.data_hashes}}});
    }
  };
  for (std::size_t solver = 0; solver < study.solvers().size(); ++solver) {
    add(study.solver_record(solver));
  }
  std::for_each(study.problems().begin(), study.problems().end(), add);
  if (!batches.empty()) {
    section.subsections.push_back({"The experiment, plugins and data",
                                   {Paragraph{batches.back().experiment, Tone::verbatim}, std::move(hashes)},
                                   {},
                                   true});
  }
}

Section setup_section(Study& study) {
  Section section{"Provenance"};
  if (const auto protocol = study.reader().protocol()) {
    section.blocks.emplace_back(Paragraph{fmt::format("Seed {}. Starts: {}. Stopping rule: {}.", protocol->seed,
                                                      settings_text(parse_variant("", protocol->starts)),
                                                      settings_text(parse_variant("", protocol->stop)))});
  }
  Table table{"Solvers in full", {}, {{"Solver", Align::left}, {"Settings", Align::left}}};
  for (std::size_t solver = 0; solver < study.solvers().size(); ++solver) {
    table.rows.push_back(
        {{{study.solver_label(solver)}, {settings_text(study.solvers()[solver])}}, study.solver_style(solver)});
  }
  if (!table.rows.empty()) {
    section.blocks.emplace_back(std::move(table));
    add_provenance(study, section);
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
  Overview overview(study);
  const std::vector<Variant> variants = study.problem_variants();
  const std::vector<std::string> labels = short_labels(variants);
  Section problems{problems_title};
  for (std::size_t problem = 0; problem < variants.size(); ++problem) {
    if (auto section = overview.add_problem(problem, labels[problem], variants[problem])) {
      problems.subsections.push_back(std::move(*section));
    }
  }
  const std::vector<Standing> standings = overview.standings();
  std::size_t runs = 0;
  for (const Standing& standing : standings) {
    runs += standing.runs;
  }
  const std::vector<store::Batch> batches = study.reader().batches();

  Document document;
  document.title = batches.empty() || batches.back().name.empty() ? "Solver comparison" : batches.back().name;
  document.subtitle = fmt::format("{} of {} on {}", count_of(runs, "run"), count_of(standings.size(), "solver"),
                                  count_of(problems.subsections.size(), "problem"));
  document.sections = overview.sections();
  const std::vector<Block> warnings = notices(study);
  document.sections[0].blocks.insert(document.sections[0].blocks.begin(), warnings.begin(), warnings.end());
  document.sections.push_back(std::move(problems));
  document.sections.push_back(overview.failures_section());
  document.sections.push_back(setup_section(study));
  std::erase_if(document.sections, [](const Section& part) { return part.blocks.empty() && part.subsections.empty(); });
  return document;
}

Table brief_report(Study& study) {
  const bool fits = study.problems().size() * study.solvers().size() <= screenful;
  return fits ? brief_by_problem(study) : brief_ranking(study);
}

}  // namespace secant::reports
