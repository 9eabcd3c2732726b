// Declared here and not in its script, so that only an experiment which uses SciPy waits for Python to start.

#include <secant/peers/peer.hpp>
#include <secant/python/interpreter.hpp>

namespace secant::peers {
namespace {

struct Scipy : Peer {
  std::string method = "L-BFGS-B";

  static void describe(SolverInfo<Scipy>& info) {
    describe_peer(info, "scipy", "1", "SciPy's minimize; needs python3-scipy or pip's scipy");
    info.handles_bounds().thread_safe(false);
    info.details("Only L-BFGS-B uses memory. It, TNC and SLSQP take bounds. Its time includes Python's.");
    info.parameter("method", &Scipy::method, "as SciPy names it")
        .choices({"L-BFGS-B", "BFGS", "CG", "Newton-CG", "TNC", "SLSQP", "dogleg", "trust-ncg", "trust-krylov",
                  "trust-exact"});
  }

  static const secant_solver& script() {
    static const secant_plugin* const plugin = python::load_script(python::script_folder() + "/peer_scipy.py");
    return *plugin->solvers[0];
  }

  static void validate() { script(); }

  void minimize(Run& run, VectorRef x) const {
    const secant_value method_value{sizeof(secant_value), 1, 0, 0, method.c_str(), 0, nullptr, nullptr};
    const secant_value memory_value{sizeof(secant_value), 1, memory, 0, nullptr, 0, nullptr, nullptr};
    const std::array values = {&method_value, &memory_value};
    std::array<char, 8000> text{};
    secant_message message{sizeof message, text.data(), text.size()};
    const secant_result result = script().minimize(&script(), values.data(), &run.abi(), x.data(), &message);
    if (result == SECANT_STALLED) {
      run.stall(text.data());
    } else if (result == SECANT_UNSUPPORTED) {
      throw Unsupported(text.data());
    } else if (result != SECANT_OK) {
      throw std::runtime_error(text.data());
    }
  }
};

}  // namespace
}  // namespace secant::peers

SECANT_PLUGIN(secant::peers::Scipy)
