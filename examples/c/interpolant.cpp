// Separates the unit disc from a half plane by a formula over x, the one unknown that they share.
#include <mcsat.h>

#include <iostream>
#include <memory>

using Context = std::unique_ptr<context_t, decltype(&yices_free_context)>;

static Context context_with(const char *formula) {
  ctx_config_t *config = yices_new_config();
  yices_set_config(config, "solver-type", "mcsat");
  yices_set_config(config, "model-interpolation", "true");
  Context context(yices_new_context(config), yices_free_context);
  yices_free_config(config);
  yices_assert_formula(context.get(), yices_parse_term(formula));
  return context;
}

static bool separate() {
  for (const char *name : {"x", "y", "z"}) {
    yices_set_term_name(yices_new_uninterpreted_term(yices_real_type()), name);
  }
  Context disc = context_with("(<= (+ (* x x) (* y y)) 1)");
  Context beyond = context_with("(and (> x z) (> z 2))");

  interpolation_context_t pair = {disc.get(), beyond.get(), NULL_TERM, nullptr};
  if (yices_check_context_with_interpolation(&pair, nullptr, 0) != YICES_STATUS_UNSAT) {
    yices_print_error(stderr);
    return false;
  }
  char *text = yices_term_to_string(pair.interpolant, 200, 1, 0);
  std::cout << "interpolant: " << text << '\n';
  yices_free_string(text);
  return true;
}

int main() {
  yices_init();
  bool separated = separate();
  yices_exit();
  return separated ? 0 : 1;
}
