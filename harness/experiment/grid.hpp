#pragma once

#include <secant/harness/experiment/identity.hpp>
#include <secant/harness/experiment/sections.hpp>

namespace secant::harness {

inline constexpr std::int64_t max_runs = 100'000'000;
inline constexpr std::int64_t max_variants = 100'000;

// A solver or problem of the grid.
struct Member : Identity {
  std::string label;  // Its name and the values that the user gave.
  std::string where;
  std::map<std::string, std::string> key_places;
  bool thread_safe = true;
  wire::Ready facts;
  std::optional<Outcome> failure;  // If it could not be loaded or set up: how each of its runs ends.
};

struct Place {
  std::size_t problem = 0;
  std::size_t solver = 0;
  std::int64_t start = 0;
};

// Every problem with every solver from every start. Only the two lists are held; a run is known by its ordinal.
struct Grid : Sections {
  std::vector<Member> problems;
  std::vector<Member> solvers;

  std::int64_t starts() const { return rules.starts.count; }
  std::int64_t size() const { return std::ssize(problems) * std::ssize(solvers) * starts(); }

  std::int64_t ordinal_of(const Place& place) const {
    return static_cast<std::int64_t>(place.problem * solvers.size() + place.solver) * starts() + place.start;
  }

  Place place_of(std::int64_t ordinal) const {
    const auto series = static_cast<std::size_t>(ordinal / starts());
    return {series / solvers.size(), series % solvers.size(), ordinal % starts()};
  }

  std::string fingerprint() const;
};

// The variants that the blocks stand for, each once. Throws BadInput with the place.
std::vector<Member> expand_blocks(host::Kind kind, const std::vector<Block>& blocks, const Catalog& catalog);

// Sets the member up once in a worker, to learn its size and to find bad values and files. Throws BadInput.
void try_out(host::Kind kind, Member& member, Inspector& inspector, const Allowance& allowance);

// Expands and checks the whole experiment, so that all bad input is found before anything is run.
Grid make_grid(const Experiment& experiment, const Catalog& catalog, Inspector& inspector);

}  // namespace secant::harness
