#include "check.h"

term_t x, y, i, j, p, q, u, v, f;
term_vector_t found;
static int failures;

void failed(const char *file, int line, const char *text) {
  fprintf(stderr, "%s:%d: %s; last error: ", strrchr(file, '/'), line, text);
  yices_print_error(stderr);
  failures++;
}

int is_text(char *text, const char *expected) {
  int is_same = text && strcmp(text, expected) == 0;
  if (!is_same) fprintf(stderr, "got: %s\n", text ? text : "NULL");
  yices_free_string(text);
  return is_same;
}

term_t declare(const char *name, const char *type) {
  term_t term = yices_new_uninterpreted_term(yices_parse_type(type));
  OK(yices_set_term_name(term, name));
  return term;
}

context_t *mcsat_context(const char *formula) {
  ctx_config_t *config = yices_new_config();
  OK(yices_default_config_for_logic(config, "QF_NRA"));
  OK(yices_set_config(config, "model-interpolation", "true"));
  context_t *context = yices_new_context(config);
  yices_free_config(config);
  OK(yices_assert_formula(context, T(formula)));
  return context;
}

model_t *model_of(const char *formula) {
  model_t *model = NULL;
  CHECK(yices_check_formula(T(formula), NULL, &model, NULL) == STATUS_SAT);
  CHECK(yices_formula_true_in_model(model, T(formula)) == 1);
  return model;
}

// By now the thread's own storage is destroyed.
static void check_at_exit(void) {
  yices_init();
  x = declare("x", "real");
  if (yices_check_formula(T("(= (* x x) 2)"), "QF_NRA", NULL, NULL) != STATUS_SAT) _Exit(1);
  yices_exit();
}

int main(void) {
  void (*groups[])(void) = {test_types,    test_terms,         test_vectors, test_inspection, test_names,
                            test_garbage,  test_depth,         test_printing, test_errors,    test_contexts,
                            test_lowering, test_interpolation, test_threads, test_export,     test_values,
                            test_building, test_reasons,       test_gmp,     test_fields,     test_shared,
                            test_complete_models, test_negations, test_cancelling, test_division_by_zero,
                            test_quoting,  test_settings, test_consequences, test_quantifiers, test_objectives};
  yices_init();
  yices_init_term_vector(&found);
  for (size_t group = 0; group < sizeof groups / sizeof *groups; group++) {
    yices_reset();
    x = declare("x", "real"), y = declare("y", "real"), i = declare("i", "int"), j = declare("j", "int");
    p = declare("p", "bool"), q = declare("q", "bool"), f = declare("f", "(-> int int)");
    u = declare("u", "(bitvector 4)"), v = declare("v", "(bitvector 4)");
    groups[group]();
  }
  CHECK(yices_has_mcsat() && yices_is_thread_safe() && atoi(yices_version + 2) == __YICES_VERSION_MAJOR);
  CHECK(strchr(yices_build_arch, '-') && !strcmp(yices_build_mode, "debug") && strstr(yices_build_date, mcsat_version));
  yices_delete_term_vector(&found);
  yices_exit();
  puts(yices_version);
  CHECK(atexit(check_at_exit) == 0);
  return failures != 0;
}
