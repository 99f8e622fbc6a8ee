/* Finds the point of the unit circle where x = y > 0. Its coordinates are irrational. */
#include <mcsat.h>

int main(void) {
  yices_init();
  term_t x = yices_new_uninterpreted_term(yices_real_type());
  term_t y = yices_new_uninterpreted_term(yices_real_type());

  context_t *context = yices_new_context(NULL);
  yices_assert_formula(context, yices_eq(yices_add(yices_square(x), yices_square(y)), yices_int32(1)));
  yices_assert_formula(context, yices_and2(yices_eq(x, y), yices_arith_gt0_atom(x)));
  if (yices_check_context(context, NULL) != YICES_STATUS_SAT) {
    yices_print_error(stderr);
    return 1;
  }

  model_t *model = yices_get_model(context, 1);
  char *digits = mcsat_get_decimal_value(model, x, 20);
  printf("x = y = %s\n", digits);

  yices_free_string(digits);
  yices_free_model(model);
  yices_free_context(context);
  yices_exit();
  return 0;
}
