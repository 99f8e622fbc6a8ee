#include "check.h"

#include <pthread.h>
#include <sched.h>

/* No solver of this kind can decide it: Fermat's last theorem for cubes. */
#define ENDLESS "(and (> i 0) (> j 0) (> k 0) (= (+ (^ i 3) (^ j 3)) (^ k 3)))"

static smt_status_t status_of(const char *formula) { return yices_check_formulas(TERMS(T(formula)), 1, "ALL", NULL, NULL); }

void test_contexts(void) {
  context_t *context = yices_new_context(NULL);
  param_t *params = yices_new_param_record();
  yices_default_params_for_context(context, params);
  CHECK(yices_set_param(params, "random-seed", "7") == 0 && yices_has_delegate("y2sat") && !yices_has_delegate("kissat"));
  CHECK(yices_context_disable_option(context, "var-elim") == 0 && yices_context_enable_option(context, "flatten") == 0);
  CHECK(yices_set_param(params, "delegate", "kissat") == 0 && yices_set_config(yices_new_config(), "sat-delegate", "none") == 0);
  FAILS(mcsat_set_option(context, "seed", "many"), -1, CTX_INVALID_PARAMETER_VALUE);
  FAILS(yices_assert_formulas(context, 2, TERMS(yices_false(), yices_new_variable(yices_bool_type()))), -1, CTX_FREE_VAR_IN_FORMULA);
  FAILS(yices_assert_formula(context, T("(= f (lambda (a::int) a))")), -1, CTX_LAMBDAS_NOT_SUPPORTED);
  OK(yices_assert_formula(context, T("(and (or p q) (bv-lt u 0b0010))")));
  CHECK(yices_check_context_with_assumptions(context, params, 3, TERMS(T("(not p)"), T("(> x 0)"), T("(not q)"))) == STATUS_UNSAT);
  CHECK(yices_get_unsat_core(context, &found) == 0 && found.size == 2 && found.data[1] == T("(not q)"));
  int models = 0;
  OK(yices_push(context));
  while (models < 9 && yices_check_context(context, params) == STATUS_SAT) models++, OK(yices_assert_blocking_clause(context));
  CHECK(models == 6);
  FAILS(yices_push(context), -1, CTX_INVALID_OPERATION);
  CHECK(yices_pop(context) == 0 && yices_check_context(context, NULL) == STATUS_SAT);
  char *statistics = mcsat_statistics(context);
  CHECK(strstr(statistics, "\nwork "));
  yices_free_string(statistics);
  yices_reset_context(context);
  CHECK(yices_context_status(context) == STATUS_IDLE);
  yices_free_param_record(params);
  yices_free_context(context);
}

void test_lowering(void) {
  declare("s", "(tuple int (tuple bool real))"), declare("t", "(tuple int (tuple bool real))");
  declare("a", "(-> (tuple int bool) (tuple int (bitvector 4)))"), declare("b", "(-> (tuple int bool) (tuple int (bitvector 4)))");
  model_of("(and (distinct s t (mk-tuple 0 (mk-tuple false 0))) (= (select s 1) (select t 1)))");
  model_of("(and (/= a b) (= (a (mk-tuple i p)) (mk-tuple 3 u)) (= b (update a ((mk-tuple j q)) (mk-tuple 4 v))))");
  model_of("(and (= f (update (lambda (k::int) j) (1) 2)) (> (f i) 5))");
  declare("g", "(-> int real)");
  model_of("(and (= g (update (lambda (k::int) 0) (1) 2)) (> (g i) 1/2))");
  CHECK(status_of("(and (= g (ite p g (lambda (k::int) 0))) (not p) (> (g i) 0))") == STATUS_UNSAT);
  CHECK(status_of("(and (/= s t) (= (select s 1) (select t 1)) (= (select s 2) (select t 2)))") == STATUS_UNSAT);
  CHECK(status_of("(and (= a (lambda (k::(tuple int bool)) (mk-tuple 1 u))) (= (select (a (mk-tuple i p)) 1) 2))") == STATUS_UNSAT);
}

void test_interpolation(void) {
  context_t *disc = mcsat_context("(< (+ (* x x) (* y y)) 1)");
  model_t *far = yices_model_from_map(2, TERMS(x, y), TERMS(T("2"), T("1/3")));
  CHECK(yices_mcsat_set_fixed_var_order(disc, 1, &x) == STATUS_IDLE && yices_mcsat_set_initial_var_order(disc, 1, &y) == STATUS_IDLE);
  CHECK(yices_check_context_with_model(disc, NULL, far, 1, &x) == STATUS_UNSAT);
  term_t interpolant = yices_get_model_interpolant(disc);
  CHECK(yices_formula_true_in_model(far, interpolant) == 0);
  CHECK(yices_check_context_with_assumptions(disc, NULL, 1, TERMS(yices_not(interpolant))) == STATUS_UNSAT);
  CHECK(yices_check_context_with_model_and_hint(disc, NULL, far, 2, TERMS(y, x), 1) == STATUS_SAT);
  CHECK(yices_get_value_as_term(yices_get_model(disc, 1), y) == T("1/3"));
  interpolation_context_t pair = {disc, mcsat_context("(> x 1/2)"), NULL_TERM, NULL};
  CHECK(yices_check_context_with_interpolation(&pair, NULL, 1) == STATUS_SAT);
  CHECK(yices_formulas_true_in_model(pair.model, 2, TERMS(T("(> x 1/2)"), T("(< x 1)"))) == 1);
  OK(yices_assert_formula(pair.ctx_B, T("(> x 1)")));
  CHECK(yices_check_context_with_interpolation(&pair, NULL, 1) == STATUS_UNSAT);
  CHECK(yices_check_context_with_assumptions(pair.ctx_B, NULL, 1, &pair.interpolant) == STATUS_UNSAT);
  CHECK(yices_check_context_with_assumptions(disc, NULL, 1, TERMS(yices_not(pair.interpolant))) == STATUS_UNSAT);
}

static smt_status_t interpolate(const char *a, const char *b) {
  interpolation_context_t pair = {mcsat_context(a), mcsat_context(b), NULL_TERM, NULL};
  smt_status_t status = yices_check_context_with_interpolation(&pair, NULL, 1);
  if (status == STATUS_SAT) CHECK(yices_formulas_true_in_model(pair.model, 2, TERMS(T(a), T(b))) == 1);
  if (status == STATUS_UNSAT) {
    CHECK(yices_check_formulas(TERMS(T(a), yices_not(pair.interpolant)), 2, NULL, NULL, NULL) == STATUS_UNSAT);
    CHECK(yices_check_formulas(TERMS(T(b), pair.interpolant), 2, NULL, NULL, NULL) == STATUS_UNSAT);
  }
  return status;
}

static void *interpolate_until_stopped(void *pair) {
  return yices_check_context_with_interpolation(pair, NULL, 0) == STATUS_INTERRUPTED ? pair : NULL;
}

void test_shared(void) {
  term_t s = declare("s", "(tuple int (tuple bool real))");
  declare("k", "int"), declare("g", "(-> int int)");
  context_t *context = mcsat_context("(> (select s 1) (select (select s 2) 2))");
  model_t *level = yices_model_from_map(1, &s, TERMS(T("(mk-tuple 1 (mk-tuple true 1))")));
  CHECK(yices_check_context_with_model(context, NULL, level, 1, &s) == STATUS_UNSAT);
  term_t interpolant = yices_get_model_interpolant(context);
  CHECK(yices_formula_true_in_model(level, interpolant) == 0);
  CHECK(yices_check_context_with_assumptions(context, NULL, 1, TERMS(yices_not(interpolant))) == STATUS_UNSAT);
  FAILS(yices_check_context_with_model(context, NULL, level, 1, &f), STATUS_ERROR, MCSAT_ERROR_ASSUMPTION_TYPE_NOT_SUPPORTED);

  CHECK(interpolate("(and (= i j) (> (f i) 0))", "(and (= j k) (< (f k) 0))") == STATUS_UNSAT);
  CHECK(interpolate("(> (f i) 0)", "(< (f j) 0)") == STATUS_SAT);
  CHECK(interpolate("(= f (update g (i) 1))", "(= (f i) 2)") == STATUS_UNSAT);
  CHECK(interpolate("(and (= y 0) (> (/ x y) 0))", "(and (= y 0) (< (/ x y) 0))") == STATUS_UNSAT);
  /* Only (f (+ j 1)) separates these, and neither has that argument. */
  FAILS(interpolate("(and (= (- i j) 1) (> (f i) 0))", "(and (= (- k j) 1) (< (f k) 0))"), STATUS_ERROR, MCSAT_ERROR_UNSUPPORTED_THEORY);

  /* Even against odd: each of endless short checks refutes one number. */
  interpolation_context_t pair = {mcsat_context("(= i (* 2 j))"), mcsat_context("(= i (+ (* 2 k) 1))"), NULL_TERM, NULL};
  pthread_t thread;
  void *result;
  OK(pthread_create(&thread, NULL, interpolate_until_stopped, &pair));
  while (yices_context_status(pair.ctx_A) == STATUS_IDLE) sched_yield();
  yices_stop_search(pair.ctx_A);
  CHECK(pthread_join(thread, &result) == 0 && result == &pair);
}

static void *search(void *context) {
  int is_interrupted = yices_check_context(context, NULL) == STATUS_INTERRUPTED;
  return is_interrupted && yices_error_code() == NO_ERROR ? context : NULL;
}

void test_threads(void) {
  declare("k", "int");
  context_t *contexts[] = {mcsat_context(ENDLESS), mcsat_context(ENDLESS)};
  pthread_t threads[2];
  for (int n = 0; n < 2; n++) {
    OK(pthread_create(&threads[n], NULL, search, contexts[n]));
    while (yices_context_status(contexts[n]) == STATUS_IDLE) sched_yield();
  }
  /* Both searches are under way, and the library still serves this thread. */
  CHECK(status_of("(< (* x x) 0)") == STATUS_UNSAT);
  FAILS(yices_assert_formula(contexts[0], p), -1, CTX_INVALID_OPERATION);
  yices_garbage_collect(NULL, 0, NULL, 0, 1);
  for (int n = 0; n < 2; n++) {
    void *result;
    CHECK(yices_context_status(contexts[n]) == STATUS_SEARCHING);
    yices_stop_search(contexts[n]);
    CHECK(pthread_join(threads[n], &result) == 0 && result == contexts[n]);
  }
  context_t *limited = mcsat_context(ENDLESS);
  CHECK(mcsat_set_time_limit(limited, 0.01) == 0 && yices_check_context(limited, NULL) == STATUS_UNKNOWN);
  OK(yices_assert_formula(limited, p));
}

void test_export(void) {
  smt_status_t status = STATUS_IDLE;
  term_t odd = T("(= (bv-mul u v) 0b0111)");
  CHECK(yices_export_formula_to_dimacs(odd, "odd.cnf", 0, &status) == 1 && remove("odd.cnf") == 0);
  CHECK(yices_export_formulas_to_dimacs(TERMS(odd, T("(not (bit u 0))")), 2, "none.cnf", 1, &status) == 0 && status == STATUS_UNSAT);
  FAILS(yices_export_formula_to_dimacs(T("(> x 0)"), "none.cnf", 0, &status), -1, CTX_ARITH_NOT_SUPPORTED);
  FAILS(yices_export_formula_to_dimacs(odd, "no/such.cnf", 0, &status), -1, OUTPUT_ERROR);
  CHECK(mcsat_parse_smtlib("(declare-const |a b| Int) (assert (> |a b| i)) (assert (bvuaddo u v))", &found) == 0 && found.size == 2);
  CHECK(found.data[0] == yices_arith_gt_atom(yices_get_term_by_name("a b"), i));
  TEXT(mcsat_to_smtlib(1, found.data), "(declare-const |a b| Int)\n(declare-const i Int)\n(assert (> |a b| i))\n");
  term_t hiding = yices_arith_lt_atom(yices_abs(x), yices_neg(yices_abs(declare("abs", "real"))));
  char script[400], *text = mcsat_to_smtlib(1, &hiding);
  snprintf(script, sizeof script, "%s(check-sat)", text);
  yices_free_string(text);
  TEXT(mcsat_run_smtlib(script), "unsat\n");
  FAILS(mcsat_parse_smtlib("(assert z)", &found), -1, SYNTAX_ERROR);
  TEXT(mcsat_run_smtlib("(declare-const b Bool) (assert b) (check-sat) (get-value (b))"), "sat\n((b true))\n");
}

void test_quantifiers(void) {
  ctx_config_t *config = yices_new_config();
  OK(yices_default_config_for_logic(config, "BV"));
  context_t *context = yices_new_context(config);
  term_t word = yices_new_variable(yices_bv_type(4));
  OK(yices_assert_formula(context, yices_forall(1, &word, yices_eq(yices_bvmul(u, yices_bvmul(T("0b0011"), word)), word))));
  CHECK(yices_check_context(context, NULL) == STATUS_SAT);
  CHECK(yices_formula_true_in_model(yices_get_model(context, 1), T("(= u 0b1011)")) == 1);
  OK(yices_assert_blocking_clause(context));
  CHECK(yices_check_context(context, NULL) == STATUS_UNSAT);
  CHECK(status_of("(forall (a::int) (exists (b::int) (= a (+ (* 2 b) i))))") == STATUS_UNSAT);
  CHECK(status_of("(forall (a::(tuple int bool)) (=> (select a 2) (> (f (select a 1)) i)))") == STATUS_SAT);

  CHECK(mcsat_eliminate_quantifiers(T("(exists (a::real) (and (< x a) (< a y)))"), 0) == T("(< x y)"));
  FAILS(mcsat_eliminate_quantifiers(T("(forall (a::int) (> (f a) 0))"), 10), NULL_TERM, MCSAT_ERROR_UNSUPPORTED_THEORY);
  FAILS(mcsat_eliminate_quantifiers(yices_eq(word, u), 0), NULL_TERM, CTX_FREE_VAR_IN_FORMULA);
  FAILS(mcsat_eliminate_quantifiers(p, -1), NULL_TERM, CTX_INVALID_PARAMETER_VALUE);
  OK(mcsat_parse_smtlib("(assert (forall ((a Int)) (! (> (f a) i) :pattern ((f a)))))", &found));
  CHECK(yices_check_formulas(found.data, 1, "UFLIA", NULL, NULL) == STATUS_SAT);
}

void test_consequences(void) {
  context_t *context = mcsat_context("(and (=> p (= (* x x x) 2)) (or p q) (> i 0) (< i 2))");
  CHECK(mcsat_consequences(context, 0, NULL, 4, TERMS(p, q, x, i), &found) == STATUS_SAT);
  CHECK(found.size == 1 && found.data[0] == i);
  CHECK(mcsat_consequences(context, 1, TERMS(yices_not(q)), 3, TERMS(y, x, p), &found) == STATUS_SAT);
  CHECK(found.size == 2 && found.data[0] == x && found.data[1] == p);
  TEXT(mcsat_get_decimal_value(yices_get_model(context, 1), x, 2), "1.25");
  CHECK(mcsat_consequences(context, 1, TERMS(T("(> i 5)")), 1, TERMS(x), &found) == STATUS_UNSAT && found.size == 0);
  FAILS(mcsat_consequences(context, 0, NULL, 1, TERMS(-7), &found), STATUS_ERROR, INVALID_TERM);
  /* Assuming p leads to a conflict with q, which has no model anyway. */
  term_t hard = T("(and (or (not p) (not q)) (=> q (< (+ (* y y) (* x x)) (* x y))))");
  for (int is_minimal = 0; is_minimal < 2; is_minimal++) {
    context = yices_new_context(NULL);
    OK(mcsat_set_option(context, "minimize-cores", is_minimal ? "true" : "false"));
    OK(yices_assert_formula(context, hard));
    CHECK(yices_check_context_with_assumptions(context, NULL, 2, TERMS(p, q)) == STATUS_UNSAT);
    OK(yices_get_unsat_core(context, &found));
    CHECK(is_minimal ? found.size == 1 && found.data[0] == q : found.size == 2);
  }
}

/* Whether a bound has these factors, and a number that prints so. */
static int is_bound(context_t *context, uint32_t place, int is_upper, int32_t far, const char *number, int32_t near) {
  int32_t infinite, tiny;
  model_t *model = mcsat_get_bound(context, place, is_upper, x, &infinite, &tiny);
  return model && infinite == far && tiny == near && is_text(mcsat_get_decimal_value(model, x, 3), number);
}

void test_objectives(void) {
  context_t *context = mcsat_context("(and (< (* y y) 2) (> i 4) (not (and p q)))");
  CHECK(mcsat_assert_soft(context, p, T("3/2"), NULL) == 0 && mcsat_assert_soft(context, q, T("2"), "") == 0);
  OK(yices_push(context));
  CHECK(mcsat_minimize(context, i) == 1 && mcsat_maximize(context, u) == 2 && mcsat_maximize(context, y) == 3);
  CHECK(yices_check_context(context, NULL) == STATUS_SAT);
  CHECK(yices_formula_true_in_model(yices_get_model(context, 1), T("(and q (= i 5) (= u 0b1111))")) == 1);
  CHECK(is_bound(context, 0, 0, 0, "1.5", 0) && is_bound(context, 3, 1, 0, "1.414", -1));
  OK(yices_pop(context));
  CHECK(mcsat_maximize(context, i) == 1 && yices_check_context(context, NULL) == STATUS_SAT);
  CHECK(is_bound(context, 1, 0, 1, "0.0", 0));
  FAILS(mcsat_maximize(context, p), -1, ARITHTERM_REQUIRED);
  FAILS(mcsat_minimize(context, -7), -1, INVALID_TERM);
  FAILS(mcsat_assert_soft(context, p, y, NULL), -1, ARITHCONSTANT_REQUIRED);
  int32_t factor;
  FAILS(mcsat_get_bound(context, 2, 0, x, &factor, &factor), NULL, CTX_INVALID_OPERATION);
  FAILS(mcsat_get_bound(context, 0, 0, p, &factor, &factor), NULL, MDL_UNINT_REQUIRED);

  context = mcsat_context("(and (>= i 0) (>= j 0) (<= (+ i j) 2))");
  OK(mcsat_set_option(context, "priority", "pareto"));
  CHECK(mcsat_maximize(context, i) == 0 && mcsat_maximize(context, j) == 1);
  for (int turn = 0; turn < 5; turn++) CHECK(yices_check_context(context, NULL) == (turn == 3 ? STATUS_UNSAT : STATUS_SAT));

  /* Pell's equation has ever greater solutions, on no ray. */
  context = mcsat_context("(= (* i i) (+ 1 (* 2 j j)))");
  OK(mcsat_set_time_limit(context, 0.5));
  CHECK(mcsat_maximize(context, i) == 0 && yices_check_context(context, NULL) == STATUS_UNKNOWN);
  CHECK(yices_formula_true_in_model(yices_get_model(context, 1), T("(= (* i i) (+ 1 (* 2 j j)))")) == 1);
  CHECK(is_bound(context, 0, 1, 1, "0.0", 0));
}
