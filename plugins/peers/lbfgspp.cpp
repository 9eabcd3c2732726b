#include <secant/numerics/kernels/simd_level.hpp>
#include <secant/peers/lbfgspp_loop.hpp>
#include <secant/peers/peer.hpp>

namespace secant::peers {
namespace {

LbfgsppLoop* widest_loop() {
#ifdef __x86_64__
  const SimdLevel cap = simd_cap();
  if (cap >= SimdLevel::avx512 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
    return lbfgspp_avx512;
  }
  if (cap >= SimdLevel::avx2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return lbfgspp_avx2;
  }
#endif
  return lbfgspp_baseline;
}

struct Lbfgspp : Peer {
  using Search = LbfgsppSearch;

  Search line_search = Search::bracketing;  // It solves the most CUTEst problems.

  static void describe(SolverInfo<Lbfgspp>& info) {
    describe_peer(info, "lbfgspp", "0.1", "Qiu's LBFGS++, on the processor's widest vectors");
    info.choice("line_search", &Lbfgspp::line_search,
                {{"more-thuente", Search::more_thuente},
                 {"nocedal-wright", Search::nocedal_wright},
                 {"bracketing", Search::bracketing},
                 {"backtracking", Search::backtracking}},
                "which of its searches for the strong Wolfe conditions");
  }

  void minimize(Run& run, VectorRef x) const {
    require_room(run);
    Calls calls(run.abi());
    finish(run, x, calls, widest_loop()(calls, x.data(), memory, line_search));
  }
};

}  // namespace
}  // namespace secant::peers

SECANT_PLUGIN(secant::peers::Lbfgspp)
