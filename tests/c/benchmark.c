/* Does the job "terms" or "rounds". Prints its CPU seconds, and the peak KiB after each fifth of the rounds or at the end. */
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <yices.h>

enum { UNKNOWNS = 1000, STEPS = 200000, ROUNDS = 10000, SAMPLES = 5 };

/* Not from getrusage, whose peak starts at that of the parent process. */
static long peak(void) {
  FILE *status = fopen("/proc/self/status", "r");
  char line[256];
  long kibibytes = -1;
  while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &kibibytes);
  if (status) fclose(status);
  return kibibytes;
}

static unsigned pick(unsigned count) {
  static unsigned state = 1;
  state = state * 1664525 + 1013904223;
  return (state >> 8) % count;
}

/* Five terms a step. */
static int build_terms(void) {
  static term_t numbers[UNKNOWNS], words[UNKNOWNS];
  for (int n = 0; n < UNKNOWNS; n++) {
    numbers[n] = yices_new_uninterpreted_term(yices_int_type());
    words[n] = yices_new_uninterpreted_term(yices_bv_type(32));
  }
  term_t formula = yices_true();
  for (int step = 0; step < STEPS; step++) {
    term_t sum = yices_add(numbers[pick(UNKNOWNS)], numbers[pick(UNKNOWNS)]);
    term_t word = yices_bvadd(words[pick(UNKNOWNS)], words[pick(UNKNOWNS)]);
    term_t less = yices_arith_lt_atom(sum, numbers[pick(UNKNOWNS)]);
    formula = yices_ite(less, yices_bvlt_atom(word, words[pick(UNKNOWNS)]), formula);
  }
  return formula != NULL_TERM;
}

static int run_rounds(long *peaks) {
  context_t *context = yices_new_context(NULL);
  term_t x[10];
  for (int n = 0; n < 10; n++) {
    x[n] = yices_new_uninterpreted_term(yices_real_type());
    if (n > 0) yices_assert_formula(context, yices_arith_lt_atom(x[n - 1], x[n]));
  }
  for (int round = 0; round < ROUNDS; round++) {
    unsigned a = pick(10), b = pick(10);
    yices_push(context);
    yices_assert_formula(context, yices_arith_gt_atom(x[a], yices_add(x[b], yices_int32(pick(10)))));
    if (yices_check_context(context, NULL) != (a > b ? STATUS_SAT : STATUS_UNSAT)) return 0;
    yices_pop(context);
    if ((round + 1) % (ROUNDS / SAMPLES) == 0) *peaks++ = peak();
  }
  return 1;
}

int main(int count, char **arguments) {
  long peaks[SAMPLES] = {0};
  int is_terms = count > 1 && strcmp(arguments[1], "terms") == 0;
  yices_init();
  clock_t start = clock();
  int is_right = is_terms ? build_terms() : run_rounds(peaks);
  printf("%f", (double)(clock() - start) / CLOCKS_PER_SEC);
  for (int n = 0; n < (is_terms ? 1 : SAMPLES); n++) printf(" %ld", is_terms ? peak() : peaks[n]);
  puts("");
  return !is_right;
}
