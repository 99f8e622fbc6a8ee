/* What a client may count on because Yices keeps terms in normal forms. */
#include "check.h"

void test_negations(void) {
  term_t not_p = yices_not(p), less = T("(< x y)"), at_least = T("(>= (- x y) 0)"), bit = T("(bit u 1)");
  term_t minus = T("(- x)"), up = yices_ceil(minus), word = yices_bvarray(2, TERMS(bit, q));
  term_t half = T("3/2"), multiple = yices_divides_atom(half, y), assumed = T("(> y 7)");
  context_t *context = yices_new_context(NULL);
  CHECK(yices_check_context_with_assumptions(context, NULL, 1, &assumed) == STATUS_SAT);
  CHECK(yices_check_context_with_assumptions(context, NULL, 1, &less) == STATUS_SAT);
  CHECK(yices_incref_term(p) == 0 && yices_incref_term(not_p) == 0 && yices_num_posref_terms() == 1);
  yices_garbage_collect(TERMS(up, word, multiple), 3, NULL, 0, 0);
  for (int n = 0; n < 50; n++) yices_new_uninterpreted_term(yices_int_type());
  SHOWS(not_p, "(not p)"), SHOWS(at_least, "(>= (+ x (* -1 y)) 0)"), SHOWS(bit, "(bit u 1)");
  SHOWS(minus, "(* -1 x)"), SHOWS(half, "3/2"), SHOWS(assumed, "(< (+ 7 (* -1 y)) 0)");
  uint32_t count = yices_num_terms();
  CHECK(yices_not(q) != NULL_TERM && yices_num_terms() == count);
  CHECK(yices_decref_term(not_p) == 0 && yices_decref_term(not_p) == 0);
  FAILS(yices_decref_term(p), -1, BAD_TERM_DECREF);
}

void test_cancelling(void) {
  const char *integers[] = {"(/ (* 4 i) 2)", "(- (+ x i j) x)", "(* (/ i 2) (* 2 j))", "(+ (/ i 2) 1/2 (/ (+ i 1) 2))",
                            "(* 4 (^ (/ i 2) 2))", "(ite p (* 2 (/ i 2)) j)", "(abs (- (+ x i) x))",
                            "(ite (< (+ x 1) x) x i)", "(ite (= i 1/2) x i)", "(ite p (ite p i x) j)",
                            "(/ i (- (+ j 1) j))", "(- (^ (+ x i) 2) (* x (+ x i i)))", "(/ (ite p (* 2 i) 4) 2)"};
  for (size_t n = 0; n < sizeof integers / sizeof *integers; n++)
    CHECK(yices_term_is_int(T(integers[n])) && yices_application1(f, T(integers[n])) != NULL_TERM);
  CHECK(yices_term_is_real(T("(/ (* i (+ i 1)) 2)")) && yices_term_is_real(T("(* (^ (/ i 2) 1000000000) j)")));
  CHECK(T("(- (* (+ x 1) (- x 1)) (* x x))") == T("-1") && T("(- (+ x y) y)") == x && T("(div i -1)") == T("(- i)"));
  CHECK(T("(divides (- (+ i 2) i) i)") == T("(divides 2 i)") && T("(bv-sub (bv-add u 0b0001) u)") == T("0b0001"));
  CHECK(yices_subst_term(1, &y, &x, T("(- (+ x i) y)")) == i);
}

/* It is unspecified for reals too, and agrees with that of integers. */
void test_division_by_zero(void) {
  model_t *model = model_of("(and (= y 0) (= x 1/2) (/= (mod x y) x) (/= (div x y) (ceil (/ x y))))");
  yices_model_collect_defined_terms(model, &found);
  CHECK(found.size == 2);
  CHECK(yices_check_formula(T("(and (= x i) (= y 0) (/= (div x y) (div i 0)))"), NULL, NULL, NULL) == STATUS_UNSAT);
  SHOWS(T("(mod x y)"), "(mod x y)");
}

void test_quoting(void) {
  const char *names[] = {"(q", "a b", "1st", "", "true", "a:b", "|a b|"};
  for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
    term_t term = yices_or2(p, declare(names[n], "bool"));
    char text[30];
    sprintf(text, "(or p |%s|)", names[n]);
    SHOWS(term, text);
    CHECK(T(text) == term);
  }
  SHOWS(declare("|z|", "bool"), "|z|");
  CHECK(T("|z|") == yices_get_term_by_name("|z|"));
  OK(yices_set_type_name(yices_new_uninterpreted_type(), "my type"));
  TEXT(yices_type_to_string(yices_parse_type("(-> |my type| int)"), 80, 1, 0), "(-> |my type| int)");
}

void test_settings(void) {
  ctx_config_t *config = yices_new_config();
  param_t *params = yices_new_param_record();
  OK(yices_set_config(config, "mcsat-supplement", "true")), OK(yices_set_config(config, "arith-fragment", "FFA"));
  OK(yices_set_param(params, "mcsat-supplement-check", "final-only"));
  FAILS(yices_set_param(params, "mcsat-supplement-check", "never"), -1, CTX_INVALID_PARAMETER_VALUE);
  FAILS(yices_type_macro("m", TYPE_MACRO_MAX_ARITY + 1, NULL, yices_int_type()), -1, TOO_MANY_MACRO_PARAMS);
  enum yices_gen_mode mode = YICES_GEN_BY_PROJ;
  CHECK(yices_generalize_model(model_of("(< x y)"), T("(< x y)"), 1, &x, mode, &found) == 0);
  CHECK(YICES_MAX_DEGREE + 1 == 1u << 31);
  FAILS(yices_not(x), NULL_TERM, TYPE_MISMATCH);
  yices_clear_error();
  CHECK(yices_error_code() == NO_ERROR && yices_error_report()->term1 == x);
}
