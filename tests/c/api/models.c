#include "check.h"

static yval_t node(model_t *model, term_t term) {
  yval_t result = {0, YVAL_UNKNOWN};
  OK(yices_get_value(model, term, &result));
  return result;
}

#define HOLDS(model, formula) CHECK(yices_formula_true_in_model(model, T(formula)) == 1)

void test_values(void) {
  term_t color = declare("c", "(scalar red green)"), values[2];
  model_t *model = model_of("(and p (= i 5000000000) (= x -3/4) (= u 0b0110) (/= c red) (= (* y y) 2) (> y 0))");
  int32_t small, bits[4];
  uint32_t under, place;
  int64_t large;
  uint64_t wide;
  double real;
  type_t type;
  CHECK(yices_get_bool_value(model, p, &small) == 0 && small == 1 && yices_get_scalar_value(model, color, &small) == 0 && small == 1);
  FAILS(yices_get_int32_value(model, i, &small), -1, EVAL_OVERFLOW);
  CHECK(yices_get_int64_value(model, i, &large) == 0 && large == 5000000000);
  CHECK(yices_get_rational32_value(model, x, &small, &under) == 0 && small == -3 && under == 4);
  CHECK(yices_get_rational64_value(model, x, &large, &wide) == 0 && large == -3 && wide == 4);
  CHECK(yices_get_double_value(model, y, &real) == 0 && real == 1.4142135623730951);
  CHECK(yices_get_bv_value(model, u, bits) == 0 && bits[0] == 0 && bits[2] == 1);
  CHECK(yices_term_array_value(model, 2, TERMS(x, T("(* y y)")), values) == 0 && values[1] == T("2"));
  FAILS(yices_get_value_as_term(model, y), NULL_TERM, EVAL_CONVERSION_FAILED);
  CHECK(mcsat_get_root_value(model, y, &found, &place) == 0 && place == 2 && found.size == 3 && found.data[0] == T("-2"));
  TEXT(mcsat_get_decimal_value(model, y, 3), "1.414");
  yices_model_collect_defined_terms(model, &found);
  CHECK(found.size == 6 && found.data[0] == x);

  yval_t big = node(model, i), parts[4], tuple = node(model, T("(mk-tuple p x u c)")), seven = node(model, T("7"));
  CHECK(!yices_val_is_int32(model, &big) && yices_val_is_int64(model, &big) && yices_val_is_integer(model, &big));
  CHECK(!yices_val_is_rational32(model, &big) && yices_val_is_rational64(model, &big));
  CHECK(yices_val_get_int64(model, &big, &large) == 0 && large == 5000000000 && yices_val_get_int32(model, &seven, &small) == 0 && small == 7);
  CHECK(yices_val_tuple_arity(model, &tuple) == 4 && yices_val_expand_tuple(model, &tuple, parts) == 0);
  CHECK(yices_val_get_bool(model, &parts[0], &small) == 0 && small == 1 && yices_val_get_double(model, &parts[1], &real) == 0 && real == -0.75);
  CHECK(yices_val_get_rational32(model, &parts[1], &small, &under) == 0 && small == -3);
  CHECK(yices_val_get_rational64(model, &parts[1], &large, &wide) == 0 && wide == 4);
  CHECK(yices_val_bitsize(model, &parts[2]) == 4 && yices_val_get_bv(model, &parts[2], bits) == 0 && bits[1] == 1);
  CHECK(yices_val_get_scalar(model, &parts[3], &small, &type) == 0 && type == yices_type_of_term(color));
  FAILS(yices_val_get_bool(model, &big, &small), -1, YVAL_INVALID_OP);
}

void test_complete_models(void) {
  context_t *context = yices_new_context(NULL);
  OK(yices_assert_formula(context, T("(= (f i) j)")));
  CHECK(yices_push(context) == 0 && yices_assert_formula(context, T("(= u v)")) == 0);
  CHECK(yices_check_context(context, NULL) == STATUS_SAT);
  /* Solving the equations leaves nothing to search, but each unknown has a value. */
  yices_model_collect_defined_terms(yices_get_model(context, 1), &found);
  CHECK(found.size == 5 && !memcmp(found.data, TERMS(i, j, f, u, v), 5 * sizeof(term_t)));
  CHECK(yices_pop(context) == 0 && yices_assert_formula(context, T("(= x y)")) == 0 && yices_check_context(context, NULL) == STATUS_SAT);
  yices_model_collect_defined_terms(yices_get_model(context, 1), &found);
  CHECK(found.size == 5 && !memcmp(found.data, TERMS(x, y, i, j, f), 5 * sizeof(term_t)));
  yices_model_collect_defined_terms(model_of("(= p q)"), &found);
  CHECK(found.size == 2);
}

void test_building(void) {
  model_t *model = yices_new_model();
  OK(yices_model_set_bool(model, p, 2)), OK(yices_model_set_int32(model, i, 1)), OK(yices_model_set_int64(model, j, 2));
  OK(yices_model_set_rational32(model, x, 1, 3)), OK(yices_model_set_rational64(model, y, 2, 3));
  OK(yices_model_set_double(model, declare("d", "real"), 0.25)), OK(yices_model_set_float(model, declare("e", "real"), 1.5f));
  OK(yices_model_set_bv_int32(model, u, -1)), OK(yices_model_set_bv_uint32(model, v, 17));
  OK(yices_model_set_bv_int64(model, declare("a", "(bitvector 2)"), -2));
  OK(yices_model_set_bv_uint64(model, declare("b", "(bitvector 2)"), 1));
  OK(yices_model_set_bv_from_array(model, declare("c", "(bitvector 2)"), 2, (int32_t[]){0, 1}));
  OK(yices_model_set_scalar(model, declare("s", "(scalar red green)"), 1)), OK(yices_model_set_term(model, q, yices_true()));
  HOLDS(model, "(and p q (= (+ x y) i) (= (+ d d e) j) (= u (bv-neg v)) (= a c) (= a (bv-not b)) (= s green))");
  FAILS(yices_model_set_int32(model, i, 3), -1, MDL_DUPLICATE_VAR);

  yval_t numbers[] = {node(model, i), node(model, j)}, tuple, mapping, function, other, point;
  OK(yices_model_make_tuple(model, 2, numbers, &tuple)), OK(yices_model_set_yval(model, declare("t", "(tuple int real)"), &tuple));
  OK(yices_model_set_tuple(model, declare("r", "(tuple real int)"), 2, numbers));
  OK(yices_model_make_mapping(model, 1, &numbers[0], &numbers[1], &mapping));
  OK(yices_model_set_function(model, f, 1, &mapping, &numbers[0]));
  OK(yices_model_make_function(model, yices_type_of_term(f), 1, &mapping, &numbers[0], &function));
  OK(yices_model_set_zero_idiv_function(model, &function)), OK(yices_model_set_zero_mod_function(model, &function));
  FAILS(yices_model_set_zero_rdiv_function(model, &function), -1, TYPE_MISMATCH);
  HOLDS(model, "(and (= t r) (= (f 1) 2) (= (f 9) 1) (= (div 1 0) 2) (= (mod 3 0) 1))");
  CHECK(yices_model_get_zero_idiv_function(model, &other) == 0 && other.node_id == node(model, f).node_id);
  CHECK(yices_model_get_zero_mod_function(model, &other) == 0 && other.node_id == function.node_id);
  CHECK(yices_model_get_zero_rdiv_function(model, &other) == 0 && yices_val_function_type(model, &other) == yices_parse_type("(-> real real)"));

  yval_vector_t mappings;
  yices_init_yval_vector(&mappings);
  CHECK(yices_val_function_arity(model, &function) == 1 && yices_val_expand_function(model, &function, &other, &mappings) == 0);
  CHECK(mappings.size == 1 && other.node_id == numbers[0].node_id && yices_val_mapping_arity(model, mappings.data) == 1);
  CHECK(yices_val_expand_mapping(model, mappings.data, &point, &other) == 0 && other.node_id == numbers[1].node_id);
  yices_reset_yval_vector(&mappings);
  CHECK(mappings.size == 0);
  yices_delete_yval_vector(&mappings);

  model_t *part = yices_model_project(yices_model_clone(model), 2, TERMS(x, f));
  CHECK(yices_model_export_value(model, part, &numbers[1], &other) == 0 && yices_model_set_yval(part, y, &other) == 0);
  TEXT(yices_model_to_string(part, 80, 9, 0), "(= x 1/3)\n(= y 2)\n(function f\n (type (-> int int))\n (= (f 1) 2)\n (default 1))");
}

void test_reasons(void) {
  model_t *model = model_of("(and p q (= x 1) (= y 2) (= i 3))");
  term_t either = T("(or (< x y) (and q (> (ite p i j) 0)))"), between = T("(and (< x y) (< y i))");
  CHECK(yices_model_term_support(model, T("(ite p x y)"), &found) == 0 && found.size == 2 && found.data[0] == x);
  CHECK(yices_model_term_array_support(model, 2, TERMS(x, y), &found) == 0 && found.size == 2);
  CHECK(yices_implicant_for_formula(model, T("(/= x y)"), &found) == 0 && found.size == 1 && found.data[0] == T("(< x y)"));
  FAILS(yices_implicant_for_formulas(model, 2, TERMS(p, yices_not(q)), &found), -1, EVAL_NO_IMPLICANT);
  CHECK(yices_implicant_cubes_for_formula(model, either, 0, &found) == 2 && found.size == 5);
  CHECK(yices_implicant_cubes_for_formulas(model, 2, TERMS(either, p), 1, &found) == 1);
  CHECK(yices_generalize_model(model, between, 1, &y, YICES_GEN_BY_SUBST, &found) == 0 && found.data[0] == T("(and (< x 2) (< 2 i))"));
  CHECK(yices_generalize_model_array(model, 1, &between, 1, &y, YICES_GEN_DEFAULT, &found) == 0 && found.size == 1);
  CHECK(yices_check_formula(yices_xor2(found.data[0], T("(< x i)")), NULL, NULL, NULL) == STATUS_UNSAT);
  CHECK(yices_generalize_model_with_budget(model, T("(or (and p (< x y)) q)"), 1, &y, YICES_GEN_BY_PROJ_WIDE, 0, &found) == 0);
  CHECK(found.size == 1 && found.data[0] == yices_or2(p, q));
  CHECK(yices_generalize_model_array_with_budget(model, 1, TERMS(yices_or2(p, q)), 0, NULL, YICES_GEN_BY_PROJ_WIDE, 1, &found) == 0);
  CHECK(found.size == 1 && found.data[0] == p);
}

void test_gmp(void) {
  mpz_t big, read;
  mpq_t ratio;
  term_t term;
  __gmpz_init_set_str(big, "-123456789012345678901234567890", 10), __gmpz_init_set_str(read, "0", 10);
  __gmpq_init(ratio), __gmpq_set_si(ratio, -3, 4);
  CHECK(yices_mpz(big) == T("-123456789012345678901234567890") && yices_mpq(ratio) == T("-3/4") && yices_bvconst_mpz(4, big) == T("0b1110"));
  CHECK(yices_poly_mpz(1, (const mpz_t *)&big, &x) == yices_mul(yices_mpz(big), x) && yices_poly_mpq(1, (const mpq_t *)&ratio, &x) == T("(* -3/4 x)"));
  model_t *model = yices_new_model();
  OK(yices_model_set_mpz(model, i, big)), OK(yices_model_set_mpq(model, x, ratio)), OK(yices_model_set_bv_mpz(model, u, big));
  CHECK(yices_get_mpz_value(model, i, read) == 0 && __gmpz_cmp(read, big) == 0);
  CHECK(yices_get_mpq_value(model, T("(* 2 x)"), ratio) == 0 && __gmpq_get_d(ratio) == -1.5);
  yval_t zero = node(model, j), fraction = node(model, x);
  CHECK(yices_val_get_mpz(model, &zero, read) == 0 && __gmpz_get_si(read) == 0);
  CHECK(yices_val_get_mpq(model, &fraction, ratio) == 0 && __gmpq_get_d(ratio) == -0.75);
  CHECK(yices_rational_const_value(T("1/8"), ratio) == 0 && __gmpq_get_d(ratio) == 0.125);
  CHECK(yices_sum_component(T("(- 2 x)"), 0, ratio, &term) == 0 && term == NULL_TERM && __gmpq_get_d(ratio) == 2);
  __gmpz_clear(big), __gmpz_clear(read), __gmpq_clear(ratio);

  model_t *roots = model_of("(and (= (* y y) 2) (< y 0))");
  lp_algebraic_number_t numbers[2];
  yval_t root = node(roots, y);
  OK(yices_get_algebraic_number_value(roots, y, &numbers[0])), OK(yices_val_get_algebraic_number(roots, &root, &numbers[1]));
  CHECK(yices_model_set_algebraic_number(model, y, &numbers[0]) == 0);
  HOLDS(model, "(and (= (* y y) 2) (< y 0))");
  for (lp_algebraic_number_t *number = numbers; number < numbers + 2; number++) {
    CHECK(number->f->count == 2 && number->f->monomials[1].degree == 2 && number->sign_at_a == 1 && number->sign_at_b == -1);
    CHECK(number->interval.a_open && !number->interval.is_point && __gmpz_get_si(number->interval.a.numerator) == -3);
    __gmpz_clear(number->f->monomials[0].coefficient), __gmpz_clear(number->f->monomials[1].coefficient), free(number->f);
    __gmpz_clear(number->interval.a.numerator), __gmpz_clear(number->interval.b.numerator);
  }
}

void test_fields(void) {
  mpz_t seven, number, order;
  __gmpz_init_set_str(seven, "7", 10), __gmpz_init_set_str(number, "10", 10), __gmpz_init_set_str(order, "0", 10);
  FAILS(yices_ff_type(number), NULL_TYPE, INVALID_FFSIZE);
  type_t field = yices_ff_type(seven), extension = mcsat_field_type("2", 2);
  term_t three = yices_ff_const(number, seven), two = mcsat_field_constant(field, "2"), a = yices_new_uninterpreted_term(field), term;
  CHECK(yices_ff_square(three) == two && yices_ff_power(three, 8) == two && yices_ff_mul(three, three) == two);
  CHECK(yices_ff_sum(3, TERMS(three, three, three)) == two && yices_ff_product(2, TERMS(three, three)) == two);
  CHECK(yices_ff_eq0_atom(yices_ff_add(two, yices_ff_neg(two))) == yices_true() && yices_ff_neq0_atom(two) == yices_true());
  CHECK(yices_ff_neq_atom(a, two) == yices_not(yices_ff_eq_atom(two, a)) && yices_term_constructor(two) == YICES_FF_CONSTANT);
  CHECK(yices_ff_const_value(three, number) == 0 && __gmpz_get_si(number) == 3);
  CHECK(yices_finitefield_const_value(two, number) == 0 && __gmpz_get_si(number) == 2);
  CHECK(yices_ffsum_component(yices_ff_sub(two, a), 1, number, &term) == 0 && term == a && __gmpz_get_si(number) == 6);
  model_t *model = yices_new_model();
  CHECK(yices_model_set_ff_mpz(model, a, number) == 0 && yices_get_ff_value(model, yices_ff_square(a), number, order) == 0);
  CHECK(__gmpz_get_si(number) == 1 && __gmpz_get_si(order) == 7);
  yval_t value = node(model, a);
  CHECK(value.node_tag == YVAL_FINITEFIELD && yices_val_get_ff(model, &value, number, order) == 0 && __gmpz_get_si(number) == 6);
  __gmpz_clear(seven), __gmpz_clear(number), __gmpz_clear(order);

  term_t b = yices_new_uninterpreted_term(extension);
  FAILS(yices_ff_add(a, b), NULL_TERM, INCOMPATIBLE_FFSIZES);
  CHECK(yices_check_formula(yices_ff_eq_atom(yices_ff_square(b), mcsat_field_constant(extension, "3")), NULL, &model, NULL) == STATUS_SAT);
  TEXT(mcsat_get_field_value(model, b), "2");
}
