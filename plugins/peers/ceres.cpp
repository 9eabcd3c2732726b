#include <secant/peers/peer.hpp>

#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <ceres/version.h>
#include <glog/logging.h>

namespace secant::peers {
namespace {

class CeresFunction final : public ceres::FirstOrderFunction {
 public:
  explicit CeresFunction(Calls& calls) : calls_(calls) {}

  // Ceres shortens a step at which this is false.
  bool Evaluate(const double* x, double* f, double* gradient) const override {
    *f = calls_.evaluate(x, gradient);
    return std::isfinite(*f);
  }

  int NumParameters() const override { return static_cast<int>(calls_.size()); }

 private:
  Calls& calls_;
};

class CeresProgress final : public ceres::IterationCallback {
 public:
  CeresProgress(Calls& calls, const double* x) : calls_(calls), x_(x) {}

  ceres::CallbackReturnType operator()(const ceres::IterationSummary& summary) override {
    return calls_.accept(x_, summary.cost, nullptr) ? ceres::SOLVER_CONTINUE : ceres::SOLVER_TERMINATE_SUCCESSFULLY;
  }

 private:
  Calls& calls_;
  const double* x_;
};

struct Ceres : Peer {
  static void describe(SolverInfo<Ceres>& info) {
    describe_peer(info, "ceres", CERES_VERSION_STRING, "Ceres Solver's L-BFGS, with its eigenvalue scaling on");
    FLAGS_minloglevel = google::GLOG_FATAL;  // The run's message has what it would log.
  }

  void minimize(Run& run, VectorRef x) const {
    require_room(run);
    Calls calls(run.abi());
    CeresProgress progress(calls, x.data());
    ceres::GradientProblemSolver::Options options;
    options.line_search_direction_type = ceres::LBFGS;
    options.max_lbfgs_rank = memory;
    options.use_approximate_eigenvalue_bfgs_scaling = true;
    options.max_num_iterations = INT32_MAX;
    options.max_num_line_search_direction_restarts = INT32_MAX;
    options.function_tolerance = options.gradient_tolerance = options.parameter_tolerance = 0;
    options.min_line_search_step_size = 1e-30;
    options.logging_type = ceres::SILENT;
    options.update_state_every_iteration = true;
    options.callbacks = {&progress};
    ceres::GradientProblemSolver::Summary summary;
    ceres::Solve(options, ceres::GradientProblem(new CeresFunction(calls)), x.data(), &summary);
    // Ceres returns from its last iteration without calling back.
    if (summary.termination_type == ceres::CONVERGENCE) {
      run.stall("the library stopped: " + summary.message);
    } else {
      finish(run, x, calls, summary.message);
    }
  }
};

}  // namespace
}  // namespace secant::peers

SECANT_PLUGIN(secant::peers::Ceres)
