/* Gradient descent with a fixed step, on the bare C ABI. Definitions turn it into the broken files of the tests. */
#include <secant/abi/secant.h>

#include <stdlib.h>

#ifndef NAME
#define NAME "plain"
#endif
#ifndef RATE
#define RATE 0.001
#endif
#ifndef ABI_VERSION
#define ABI_VERSION SECANT_ABI_VERSION
#endif
#ifdef CALL_AT_RUN
void CALL_AT_RUN(void);
#endif

static secant_result minimize(const secant_solver* solver, const secant_value* const* values, const secant_run* run,
                              double* x, secant_message* message) {
  (void)solver;
  (void)values;
  (void)message;
#ifdef CALL_AT_RUN
  CALL_AT_RUN();
#endif
  double f = 0;
  double* gradient = malloc(run->n * sizeof *gradient);
  while (run->evaluate(run, x, &f, gradient) == SECANT_OK && run->accept(run, x, f, gradient) == SECANT_OK) {
    for (size_t i = 0; i < run->n; ++i) {
      x[i] -= RATE * gradient[i];
    }
  }
  free(gradient);
  return SECANT_OK;
}

static const secant_info info = {
    .size = sizeof info, .name = NAME, .flags = SECANT_THREAD_SAFE, .capabilities = SECANT_GRADIENT};
static const secant_solver solver = {.size = sizeof solver, .info = &info, .minimize = minimize};
static const secant_solver* const solvers[] = {&solver};
static const secant_plugin plugin = {
    .abi_version = ABI_VERSION, .size = sizeof plugin, .solver_count = 1, .solvers = solvers};

const secant_plugin* secant_plugin_entry(void) {
#ifdef CALL_AT_LOAD
  CALL_AT_LOAD();
#endif
  return &plugin;
}
