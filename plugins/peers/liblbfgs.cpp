#include <secant/peers/peer.hpp>

#include <lbfgs.h>

namespace secant::peers {
namespace {

std::string ending_of(int code) {
  switch (code) {
    case LBFGS_SUCCESS:
    case LBFGS_ALREADY_MINIMIZED:
      return "the gradient is zero";
    case LBFGSERR_OUTOFMEMORY:
      throw std::bad_alloc();
    case LBFGSERR_INCREASEGRADIENT:
      return "its direction is not downhill";
    default:
      return "its line search failed, with the code " + std::to_string(code);
  }
}

struct Liblbfgs : Peer {
  static void describe(SolverInfo<Liblbfgs>& info) {
    describe_peer(info, "liblbfgs", "1.10", "Okazaki's libLBFGS, with the Moré-Thuente line search");
  }

  void minimize(Run& run, VectorRef x) const {
    require_room(run);
    const int n = static_cast<int>(run.size());
    // A build with SSE needs its own alignment and padding.
    const std::unique_ptr<double, decltype(&lbfgs_free)> point(lbfgs_malloc(n), lbfgs_free);
    if (!point) {
      throw std::bad_alloc();
    }
    std::copy_n(x.data(), n, point.get());
    lbfgs_parameter_t parameters;
    lbfgs_parameter_init(&parameters);
    parameters.m = memory;
    parameters.epsilon = 0;
    Calls calls(run.abi());
    const auto evaluate = [](void* self, const double* at, double* gradient, int, double) {
      return static_cast<Calls*>(self)->evaluate_announcing_start(at, gradient);
    };
    const auto progress = [](void* self, const double* at, const double* gradient, double f, double, double, double,
                             int, int, int) { return static_cast<Calls*>(self)->accept(at, f, gradient) ? 0 : 1; };
    finish(run, x, calls, ending_of(lbfgs(n, point.get(), nullptr, evaluate, progress, &calls, &parameters)));
  }
};

}  // namespace
}  // namespace secant::peers

SECANT_PLUGIN(secant::peers::Liblbfgs)
