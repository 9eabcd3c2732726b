// The methods that learn curvature from gradients.

#include <secant/numerics/bounded/lbfgsb.hpp>
#include <secant/numerics/descent/descent.hpp>
#include <secant/numerics/quasi_newton/bfgs.hpp>
#include <secant/numerics/quasi_newton/fused_lbfgs.hpp>
#include <secant/numerics/quasi_newton/two_loop_lbfgs.hpp>
#include <secant/numerics/trust_region/trust_region.hpp>
#include <secant/sdk/plugin.hpp>
#include <secant/solvers/families.hpp>
#include <secant/solvers/threads.hpp>

namespace secant::solvers {
namespace {

constexpr const char* memory_help = "how many pairs of step s and change in gradient y are kept";

void require_vectors(const Run& run, double count) {
  run.require_memory((count + descent_vector_count) * static_cast<double>(run.size()) * sizeof(double),
                     "the L-BFGS history");
}

struct BfgsSolver : LineSearchOptions, UpdateOptions {
  enum class Form { inverse, direct };

  Form form = Form::inverse;

  static void describe(SolverInfo<BfgsSolver>& info) {
    info.name("bfgs").summary("BFGS with a dense matrix");
    info.details(
        "An iteration takes O(n^2) time, and the matrix 8 n^2 bytes. The inverse Hessian starts as the identity times "
        "s.y / y.y, where s is the first step and y the change in the gradient.");
    info.choice("form", &BfgsSolver::form, {{"inverse", Form::inverse}, {"direct", Form::direct}},
                "update the inverse Hessian, or the Cholesky factor of the Hessian");
    describe_update(info);
    describe_line_search(info);
  }

  void minimize(Run& run, VectorRef x) const {
    const auto n = static_cast<double>(run.size());
    run.require_memory(n * n * sizeof(double), "a dense BFGS matrix");
    if (form == Form::inverse) {
      Bfgs rule(run.size(), *this);
      descend(run, x, rule, *this);
    } else {
      FactoredBfgs rule(run.size(), *this);
      descend(run, x, rule, *this);
    }
  }
};

struct LbfgsSolver : LineSearchOptions, LbfgsOptions {
  enum class Recursion { fused, two_loop };

  enum class Precision { full, single };

  Recursion recursion = Recursion::fused;
  Precision history = Precision::full;
  int threads = 1;

  static void describe(SolverInfo<LbfgsSolver>& info) {
    info.name("lbfgs").summary("Limited-memory BFGS");
    info.details(
        "Builds each direction from the last few steps, in O(memory n) time and space. The fused recursion uses the "
        "processor's widest vectors; the environment variable SECANT_SIMD = avx512, avx2 or baseline caps them.");
    info.parameter("memory", &LbfgsSolver::memory, memory_help).within(1, 1000);
    info.choice(
        "scaling", &LbfgsSolver::scaling,
        {{"identity", Scaling::identity},
         {"scalar", Scaling::scalar},
         {"diagonal", Scaling::diagonal},
         {"adaptive", Scaling::adaptive}},
        "the inverse Hessian that the recursion starts from: I, with a first trial step of 1; (s.y / y.y) I; Gilbert "
        "and Lemaréchal's diagonal; or whichever of the last two fits better. adaptive also corrects each pair, by the "
        "change in f (Biggs) and to be conjugate to the last (Vlček and Lukšan); the others are the textbook methods");
    describe_update(info);
    describe_line_search(info);
    info.choice("recursion", &LbfgsSolver::recursion, {{"fused", Recursion::fused}, {"two-loop", Recursion::two_loop}},
                "fused is the fast form; two-loop is the textbook form, which differs only in rounding, and which "
                "Powell's damping always uses");
    info.choice("history", &LbfgsSolver::history, {{"double", Precision::full}, {"float", Precision::single}},
                "how the fused recursion stores its pairs; float halves their memory, and is faster at large n");
    info.parameter("threads", &LbfgsSolver::threads,
                   "how many threads the fused recursion may use within one run, where n is above about 8000; the "
                   "results do not depend on it")
        .within(1, 1024);
  }

  void validate() const {
    LineSearchOptions::validate();
    simd_cap();  // Refuses a misspelt SECANT_SIMD before any run.
    if (!is_fused() && history == Precision::single) {
      throw InvalidInput("history = float needs the fused recursion, and so an update other than powell");
    }
  }

  bool is_fused() const { return recursion == Recursion::fused && update != UpdateRule::powell; }

  void minimize(Run& run, VectorRef x) const {
    require_vectors(run, (history == Precision::single ? 1.0 : 2.0) * memory + 3);
    if (!is_fused()) {
      TwoLoopLbfgs rule(run.size(), *this);
      descend(run, x, rule, *this);
    } else if (history == Precision::single) {
      FusedLbfgs<float> rule(run.size(), *this, simd_cap(), on_threads(threads));
      descend(run, x, rule, *this);
    } else {
      FusedLbfgs<double> rule(run.size(), *this, simd_cap(), on_threads(threads));
      descend(run, x, rule, *this);
    }
  }
};

struct LbfgsbSolver : LineSearchOptions {
  int memory = 10;
  Scaling scaling = Scaling::adaptive;

  static void describe(SolverInfo<LbfgsbSolver>& info) {
    info.name("lbfgsb").summary("L-BFGS-B: limited-memory BFGS within bounds").handles_bounds();
    info.details(
        "The generalised Cauchy point of the compact L-BFGS model says which variables are at their bounds; the model "
        "is minimised over the rest, and the result projected, as in version 3.0 of the original.");
    info.parameter("memory", &LbfgsbSolver::memory, memory_help).within(1, 1000);
    info.choice("scaling", &LbfgsbSolver::scaling, {{"scalar", Scaling::scalar}, {"adaptive", Scaling::adaptive}},
                "scalar is the original method; adaptive also corrects each pair by the change in f (Biggs)");
    describe_line_search(info);
  }

  void minimize(Run& run, VectorRef x) const {
    require_vectors(run, 2.0 * memory + 12);
    Lbfgsb rule(run.size(), memory, run.lower(), run.upper(), scaling == Scaling::adaptive);
    descend(run, x, rule, *this);
  }
};

struct Sr1Solver : TrustRegionOptions {
  double skip = 1e-8;

  static void describe(SolverInfo<Sr1Solver>& info) {
    info.name("sr1").summary("The symmetric rank-one update in a trust region");
    info.details("Its dense model may be indefinite, and also learns from rejected steps.");
    describe_trust_region(info);
    info.parameter("skip", &Sr1Solver::skip, "skip an update when |r.s| is below this times |r| |s|, where r = y - B s")
        .above(0)
        .below(1);
  }

  void minimize(Run& run, VectorRef x) const {
    Sr1TrustRegion model(run, *this, skip);
    control_steps(run, x, model);
  }
};

}  // namespace

const secant_plugin* quasi_newton() {
  return Plugin::of<BfgsSolver, LbfgsSolver, LbfgsbSolver, Sr1Solver>();
}

}  // namespace secant::solvers
