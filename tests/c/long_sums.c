/* Builds sums of so many summands, which cancel or might. Exits with 0 if their types are right. */
#include <stdlib.h>
#include <yices.h>

int main(int count, char **arguments) {
  yices_init();
  term_t halves = yices_zero(), whole = halves, reals = halves, two = yices_int32(2);
  for (int n = atoi(arguments[count - 1]); n > 0; n--) {
    term_t real = yices_new_uninterpreted_term(yices_real_type()), longer = yices_add(reals, real);
    term_t half = yices_division(yices_new_uninterpreted_term(yices_int_type()), two);
    if (yices_sub(longer, reals) != real) return 1;
    reals = longer, halves = yices_add(halves, half), whole = yices_add(yices_add(whole, half), half);
  }
  return !(yices_term_is_real(halves) && yices_term_is_int(yices_add(halves, halves)) && yices_term_is_int(whole));
}
