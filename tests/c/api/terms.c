#include "check.h"

#define TYPE(tau, expected) TEXT(yices_type_to_string(tau, 400, 1, 0), expected)
#define BITS(call, expected) CHECK((call) == yices_parse_bvbin(expected))

void test_types(void) {
  type_t b = yices_bool_type(), n = yices_int_type(), r = yices_real_type(), w = yices_bv_type(8);
  type_t scalar = yices_new_scalar_type(3), sort = yices_new_uninterpreted_type(), parts[] = {b, n, r};
  CHECK(yices_type_is_bool(b) && yices_type_is_int(n) && yices_type_is_real(r) && !yices_type_is_real(n));
  CHECK(yices_type_is_arithmetic(n) && yices_type_is_bitvector(w) && yices_bvtype_size(w) == 8);
  CHECK(yices_type_is_scalar(scalar) && yices_scalar_type_card(scalar) == 3 && yices_type_is_uninterpreted(sort));
  type_t triple = yices_tuple_type3(b, n, r), function = yices_function_type3(b, n, r, w);
  CHECK(triple == yices_tuple_type(3, parts) && function == yices_function_type(3, parts, w));
  CHECK(yices_type_is_tuple(triple) && yices_type_is_function(function) && yices_type_num_children(function) == 4);
  CHECK(yices_test_subtype(yices_tuple_type1(n), yices_tuple_type1(r)) && !yices_test_subtype(r, n));
  CHECK(yices_compatible_types(yices_tuple_type2(n, r), yices_tuple_type2(r, n)) && yices_type_child(function, 3) == w);
  TYPE(yices_function_type2(n, w, yices_function_type1(b, r)), "(-> int (bitvector 8) (-> bool real))");
  type_vector_t children;
  yices_init_type_vector(&children);
  CHECK(yices_type_children(triple, &children) == 0 && children.size == 3 && children.data[2] == r);
  yices_reset_type_vector(&children);
  CHECK(children.size == 0);
  yices_delete_type_vector(&children);

  type_t a = yices_type_variable(0);
  int32_t list = yices_type_constructor("list", 1);
  int32_t table = yices_type_macro("table", 1, &a, yices_function_type1(a, yices_instance_type(list, 1, &a)));
  TYPE(yices_instance_type(table, 1, &n), "(-> int (list int))");
  CHECK(yices_parse_type("(table int)") == yices_instance_type(table, 1, &n) && yices_get_macro_by_name("list") == list);
  FAILS(yices_type_macro("bad", 1, &n, n), -1, TYPE_VAR_REQUIRED);
  yices_remove_type_macro_name("list");
  CHECK(yices_get_macro_by_name("list") == -1);
  yices_delete_type_macro(table);
  FAILS(yices_instance_type(table, 1, &n), NULL_TYPE, INVALID_MACRO);
}

void test_terms(void) {
  term_t yes = yices_true(), no = yices_false(), seven = yices_int32(7), two = yices_int64(2);
  CHECK(yices_and3(p, yes, q) == yices_and2(q, p) && yices_and(0, NULL) == yes && yices_or3(p, no, yices_not(p)) == yes);
  CHECK(yices_or(2, TERMS(p, q)) == yices_or2(p, q) && yices_implies(p, no) == yices_not(p) && yices_iff(p, yes) == p);
  CHECK(yices_xor3(p, yes, yes) == p && yices_xor(2, TERMS(p, q)) == yices_xor2(p, q) && yices_ite(no, x, y) == y);
  CHECK(yices_neq(x, y) == yices_not(yices_eq(y, x)) && yices_distinct(3, TERMS(x, y, x)) == no);
  CHECK(yices_rational32(2, 4) == yices_parse_float("5e-1") && yices_rational64(-6, 3) == yices_parse_rational("-2"));
  SHOWS(yices_sub(yices_square(yices_add(x, two)), yices_mul(y, yices_neg(x))), "(+ 4 (* 4 x) (* x y) (^ x 2))");
  SHOWS(yices_sum(2, TERMS(yices_product(2, TERMS(x, y)), yices_power(y, 3))), "(+ (* x y) (^ y 3))");
  SHOWS(yices_poly_int32(2, (int32_t[]){2, -1}, TERMS(x, y)), "(+ (* 2 x) (* -1 y))");
  CHECK(yices_poly_int64(1, (int64_t[]){2}, &x) == yices_poly_rational32(1, (int32_t[]){4}, (uint32_t[]){2}, &x));
  CHECK(yices_poly_rational64(1, (int64_t[]){1}, (uint64_t[]){2}, &x) == yices_division(x, two));
  CHECK(yices_idiv(T("-7"), two) == T("-4") && yices_imod(T("-7/2"), T("-2")) == T("1/2") && yices_abs(T("-2")) == two);
  CHECK(yices_floor(T("5/2")) == two && yices_ceil(T("3/2")) == two && yices_is_int_atom(i) == yes);
  CHECK(yices_divides_atom(two, seven) == no && yices_divides_atom(T("1/2"), seven) == yes);
  term_t zero = yices_zero();
  CHECK(yes == 2 && no == 3 && zero == 4);
  CHECK(yices_arith_eq0_atom(x) == yices_arith_eq_atom(x, zero) && yices_arith_neq0_atom(x) == yices_arith_neq_atom(x, zero));
  CHECK(yices_arith_geq0_atom(x) == yices_arith_geq_atom(x, zero) && yices_arith_gt0_atom(x) == yices_arith_gt_atom(x, zero));
  CHECK(yices_arith_leq0_atom(x) == yices_arith_leq_atom(x, zero) && yices_arith_lt0_atom(x) == yices_arith_lt_atom(x, zero));
  SHOWS(yices_arith_leq_atom(i, seven), "(>= (+ 7 (* -1 i)) 0)");

  term_t triple = yices_triple(x, p, i), g = declare("g", "(-> int int int)"), h = declare("h", "(-> int int int int)");
  CHECK(triple == yices_tuple(3, TERMS(x, p, i)) && yices_select(2, triple) == p);
  CHECK(yices_tuple_update(yices_pair(x, p), 2, q) == yices_pair(x, q));
  CHECK(yices_application1(yices_update1(f, i, j), i) == j && yices_application2(yices_update2(g, i, j, two), i, j) == two);
  CHECK(yices_application3(h, i, j, i) == yices_application(h, 3, TERMS(i, j, i)));
  CHECK(yices_update3(h, i, j, i, two) == yices_update(h, 3, TERMS(i, j, i), two));

  term_t a = yices_new_variable(yices_int_type()), b = yices_new_variable(yices_int_type());
  term_t minus = yices_lambda(1, &a, yices_lambda(1, &b, yices_sub(a, b)));
  CHECK(yices_application1(yices_application1(minus, b), i) == yices_sub(b, i));
  CHECK(yices_term_is_ground(yices_forall(1, &a, yices_eq(a, i))) && !yices_term_is_ground(yices_exists(1, &a, yices_eq(a, b))));
  CHECK(yices_subst_term(1, &f, TERMS(T("(lambda (a::int) (+ a 5))")), T("(f (f -3))")) == seven);
  term_t both[] = {T("(< x y)"), x};
  CHECK(yices_subst_term_array(2, TERMS(x, y), TERMS(y, x), 2, both) == 0 && both[0] == T("(< y x)") && both[1] == y);
}

void test_vectors(void) {
  term_t a = yices_parse_bvhex("d"), b = yices_bvconst_uint32(4, 2), both[] = {a, b}, yes = yices_true(), no = yices_false();
  CHECK(yices_bvconst_int32(4, -3) == a && yices_bvconst_int64(4, -3) == a && yices_bvconst_uint64(4, 29) == a);
  CHECK(yices_bvconst_from_array(4, (int32_t[]){1, 0, 7, 1}) == a && yices_bvarray(4, TERMS(no, yes, no, no)) == b);
  BITS(yices_bvconcat(3, TERMS(yices_bvconst_zero(2), yices_bvconst_one(2), yices_bvconst_minus_one(2))), "000111");
  BITS(yices_bvadd(a, b), "1111"), BITS(yices_bvsub(a, b), "1011"), BITS(yices_bvneg(a), "0011");
  BITS(yices_bvmul(a, b), "1010"), BITS(yices_bvsquare(a), "1001"), BITS(yices_bvpower(a, 3), "0101");
  BITS(yices_bvdiv(a, b), "0110"), BITS(yices_bvrem(a, b), "0001"), BITS(yices_bvsdiv(a, b), "1111");
  BITS(yices_bvsrem(a, b), "1111"), BITS(yices_bvsmod(a, b), "0001"), BITS(yices_bvnot(a), "0010");
  BITS(yices_bvnand(a, b), "1111"), BITS(yices_bvnor(a, a), "0010"), BITS(yices_bvxnor(a, b), "0000");
  BITS(yices_bvshl(a, b), "0100"), BITS(yices_bvlshr(a, b), "0011"), BITS(yices_bvashr(a, b), "1111");
  BITS(yices_bvand(2, both), "0000"), BITS(yices_bvor(2, both), "1111"), BITS(yices_bvxor(2, both), "1111");
  BITS(yices_bvand2(a, a), "1101"), BITS(yices_bvor2(b, b), "0010"), BITS(yices_bvxor2(a, a), "0000");
  BITS(yices_bvand3(a, a, b), "0000"), BITS(yices_bvor3(a, a, b), "1111"), BITS(yices_bvxor3(a, a, b), "0010");
  BITS(yices_bvsum(2, both), "1111"), BITS(yices_bvproduct(2, both), "1010"), BITS(yices_bvconcat2(a, b), "11010010");
  BITS(yices_shift_left0(a, 1), "1010"), BITS(yices_shift_left1(a, 1), "1011"), BITS(yices_shift_right0(a, 1), "0110");
  BITS(yices_shift_right1(b, 1), "1001"), BITS(yices_ashift_right(a, 4), "1111"), BITS(yices_rotate_left(a, 1), "1011");
  BITS(yices_rotate_right(a, 1), "1110"), BITS(yices_bvextract(a, 1, 2), "10"), BITS(yices_bvrepeat(b, 2), "00100010");
  BITS(yices_sign_extend(a, 1), "11101"), BITS(yices_zero_extend(a, 1), "01101"), BITS(yices_redand(a), "0");
  BITS(yices_redor(a), "1"), BITS(yices_redcomp(a, a), "1"), BITS(mcsat_int_to_bv(3, T("-2")), "110");
  CHECK(mcsat_ubv_to_int(a) == T("13") && mcsat_sbv_to_int(a) == T("-3") && yices_bitextract(a, 1) == no);
  CHECK(yices_bveq_atom(a, b) == no && yices_bvneq_atom(a, b) == yes && yices_bvge_atom(a, b) == yes);
  CHECK(yices_bvgt_atom(a, b) == yes && yices_bvle_atom(a, b) == no && yices_bvlt_atom(a, b) == no);
  CHECK(yices_bvsge_atom(a, b) == no && yices_bvsgt_atom(a, b) == no && yices_bvsle_atom(a, b) == yes);
  CHECK(yices_bvslt_atom(a, b) == yes);
}

void test_inspection(void) {
  term_t both = yices_and2(p, q), child = yices_term_child(both, 0), term, pair = declare("t", "(tuple int bool)");
  CHECK(yices_term_constructor(both) == YICES_NOT_TERM && yices_term_constructor(child) == YICES_OR_TERM);
  CHECK(yices_not(child) == both && yices_term_is_composite(both) && yices_term_is_atomic(p));
  CHECK(yices_term_children(child, &found) == 0 && found.size == 2 && found.data[1] == yices_not(q));
  CHECK(yices_term_constructor(u) == (__YICES_VERSION_MAJOR == 6 ? 5 : 6) && yices_type_of_term(p) == yices_bool_type());
  CHECK(yices_term_constructor(T("(* x y)")) == (__YICES_VERSION_MAJOR == 6 ? 42 : 44));
  CHECK(yices_term_is_bool(p) && yices_term_is_int(i) && yices_term_is_real(x) && yices_term_is_arithmetic(i));
  CHECK(yices_term_is_bitvector(u) && yices_term_bitsize(u) == 4 && yices_term_is_tuple(pair) && yices_term_is_function(f));
  CHECK(yices_term_is_projection(T("(select t 2)")) && yices_proj_index(T("(select t 2)")) == 2);
  CHECK(yices_term_constructor(T("(bv-and u v)")) == YICES_BV_ARRAY && yices_proj_arg(T("(bit u 3)")) == u);
  CHECK(yices_term_child(T("(bv-and u v)"), 2) == T("(and (bit u 2) (bit v 2))"));
  CHECK(yices_term_is_sum(T("(- x)")) && yices_term_is_product(T("(* x y x)")) && yices_term_num_children(T("(* x y x)")) == 2);
  int32_t bits[4], value;
  uint32_t exponent;
  CHECK(yices_product_component(T("(* x y x)"), 0, &term, &exponent) == 0 && term == x && exponent == 2);
  CHECK(yices_term_is_bvsum(T("(bv-sub u v)")) && yices_bvsum_component(T("(bv-sub u v)"), 1, bits, &term) == 0);
  CHECK(term == v && bits[3] == 1 && yices_bv_const_value(T("0b0010"), bits) == 0 && bits[1] == 1 && bits[3] == 0);
  CHECK(yices_bool_const_value(yices_true(), &value) == 0 && value == 1);
  term = yices_constant(yices_parse_type("(scalar red green)"), 1);
  CHECK(term == T("green") && yices_term_is_scalar(term) && yices_scalar_const_value(term, &value) == 0 && value == 1);
  yices_reset_term_vector(&found);
  CHECK(found.size == 0);
}

void test_names(void) {
  type_t sort = yices_new_uninterpreted_type();
  CHECK(yices_set_term_name(y, "x") == 0 && yices_get_term_by_name("x") == y && !strcmp(yices_get_term_name(y), "y"));
  yices_remove_term_name("x");
  CHECK(yices_get_term_by_name("x") == x && yices_clear_term_name(x) == 0 && yices_get_term_by_name("x") == NULL_TERM);
  CHECK(yices_set_type_name(sort, "S") == 0 && yices_set_type_name(sort, "U") == 0 && yices_get_type_by_name("U") == sort);
  yices_remove_type_name("U");
  CHECK(yices_get_type_by_name("U") == NULL_TYPE && !strcmp(yices_get_type_name(sort), "S"));
  CHECK(yices_clear_type_name(sort) == 0 && yices_get_type_name(sort) == NULL);
  yices_init();
  CHECK(yices_get_term_by_name("y") == NULL_TERM && yices_term_is_real(y));
}

void test_garbage(void) {
  context_t *context = mcsat_context("(> (* x x) 2)");
  yices_garbage_collect(NULL, 0, NULL, 0, 1);
  uint32_t terms = yices_num_terms(), types = yices_num_types();
  term_t kept = T("(and p q)"), child = yices_term_child(kept, 0), lost = T("(+ i 100)");
  type_t wide = yices_bv_type(77), narrow = yices_bv_type(7);
  CHECK(yices_incref_term(kept) == 0 && yices_incref_type(wide) == 0);
  yices_garbage_collect(NULL, 0, NULL, 0, 1);
  CHECK(yices_num_posref_terms() == 1 && yices_num_posref_types() == 1 && yices_term_is_bool(child));
  FAILS(yices_type_of_term(lost), NULL_TYPE, INVALID_TERM);
  FAILS(yices_bvtype_size(narrow), 0, INVALID_TYPE);
  CHECK(yices_decref_term(kept) == 0 && yices_decref_type(wide) == 0);
  FAILS(yices_decref_term(kept), -1, BAD_TERM_DECREF);
  yices_garbage_collect(NULL, 0, NULL, 0, 1);
  CHECK(yices_num_terms() == terms && yices_num_types() == types);
  /* Each round reuses the handles of the last, and the context must not confuse them. */
  for (int bound = 3; bound >= 0; bound--) {
    term_t small = yices_arith_lt_atom(yices_abs(x), yices_int32(bound));
    OK(yices_push(context));
    CHECK(yices_check_context_with_assumptions(context, NULL, 1, &small) == (bound > 1 ? STATUS_SAT : STATUS_UNSAT));
    OK(yices_pop(context));
    yices_garbage_collect(NULL, 0, NULL, 0, 0);
  }
  CHECK(yices_get_term_by_name("x") == x && yices_get_term_by_name("y") == NULL_TERM);
}

void test_depth(void) {
  term_t deep = i, wide = i;
  for (int level = 0; level < 5000; level++) deep = yices_application1(f, deep);
  for (int level = 0; level < 100; level++) wide = yices_idiv(wide, wide);
  char *text = yices_term_to_string(deep, UINT32_MAX, 1, 0);
  CHECK(T(text) == deep && yices_subst_term(1, &i, &j, deep) != deep);
  yices_free_string(text);
  TEXT(yices_term_to_string(wide, 20, 1, 0), "(div (div (div (d...");
}

void test_errors(void) {
  FAILS(yices_add(x, p), NULL_TERM, ARITHTERM_REQUIRED);
  CHECK(yices_error_report()->term1 == p);
  TEXT(yices_error_string(), "argument is not an arithmetic term");
  FAILS(T("(+ x\n  z)"), NULL_TERM, UNDEFINED_TERM_NAME);
  TEXT(yices_error_string(), "undefined term name (line 2, column 3)");
  FAILS(yices_power(yices_power(x, 1 << 30), 2), NULL_TERM, DEGREE_OVERFLOW);
  FAILS(yices_not(INT32_MIN), NULL_TERM, INVALID_TERM);
  FAILS(yices_or(2, NULL), NULL_TERM, MCSAT_ERROR_INVALID_POINTER);
  FAILS(T(NULL), NULL_TERM, MCSAT_ERROR_INVALID_POINTER);
  FAILS(yices_check_context(NULL, NULL), STATUS_ERROR, MCSAT_ERROR_INVALID_POINTER);
  FAILS(yices_pp_term_fd(-1, x, 80, 1, 0), -1, OUTPUT_ERROR);
  model_t *model = yices_new_model();
  FAILS(yices_get_bool_value(model, p, NULL), -1, MCSAT_ERROR_INVALID_POINTER);
  yices_free_model(model);
  FAILS(yices_formula_true_in_model(model, p), -1, MCSAT_ERROR_INVALID_POINTER);
  yices_stop_search(NULL);
  FAILS(yices_model_set_rational32(yices_new_model(), i, 1, 2), -1, TYPE_MISMATCH);
  CHECK(yices_error_report()->term1 == i && yices_error_report()->type1 == yices_int_type());
}

void test_printing(void) {
  model_t *model = yices_model_from_map(2, TERMS(x, p), TERMS(T("1/2"), yices_true()));
  FILE *file = tmpfile();
  int descriptor = fileno(file);
  char text[200] = "";
  yices_pp_type(file, 0, 80, 1, 0), yices_pp_type_fd(descriptor, 1, 80, 1, 0);
  yices_pp_term(file, x, 80, 1, 0), yices_pp_term_fd(descriptor, y, 80, 1, 0);
  yices_pp_term_array(file, 2, TERMS(x, y), 80, 9, 0, 1), yices_pp_term_array_fd(descriptor, 2, TERMS(x, y), 80, 9, 1, 0);
  yices_print_model(file, model), yices_print_model_fd(descriptor, model);
  yices_pp_model(file, model, 12, 1, 0), yices_pp_model_fd(descriptor, model, 80, 1, 0);
  yices_print_term_values(file, model, 1, &x), yices_print_term_values_fd(descriptor, model, 1, &y);
  yices_pp_term_values(file, model, 1, &p, 80, 1, 0), yices_pp_term_values_fd(descriptor, model, 1, &q, 80, 1, 0);
  yices_print_error_fd(descriptor);
  rewind(file);
  CHECK(fread(text, 1, sizeof text - 1, file) > 0);
  fclose(file);
  TEXT(strdup(text), "bool\nint\nx\ny\nx y\nx\n y\n(= p true)\n(= x 1/2)\n(= p true)\n(= x 1/2)\n(= p true...\n"
                     "(= p true) (= x 1/2)\n(= x 1/2)\n(= y 0)\n(= p true)\n(= q false)\nno error\n");
  TEXT(yices_term_to_string(T("(or (= (f i) (f (f j))) (bv-lt u v))"), 16, 9, 0), "(or\n (= (f i)\n    (f (f j)))\n (bv-lt u v))");
  OK(yices_set_type_name(yices_bv_type(4), "word"));
  TEXT(yices_type_to_string(yices_bv_type(4), 80, 1, 0), "(bitvector 4)");
  TEXT(yices_type_to_string(yices_parse_type("(-> word int)"), 80, 1, 0), "(-> word int)");
  OK(mcsat_parse_smtlib("(assert (= (^ x 0.5) 2))", &found));
  SHOWS(found.data[0], "(= (^ x 1/2) 2)");
  SHOWS(T("(ite p q false)"), "(and p q)");
  CHECK(T("(bv-or (bv-and u 0b0000) (bv-shl v 0b0000))") == v && T("(bv-ge u 0b0000)") == yices_true());
}
