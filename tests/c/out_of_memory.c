/* Builds terms until memory runs out. The callback ends the program with the status of Yices for that. */
#define _POSIX_C_SOURCE 200809L
#include <sys/resource.h>
#include <yices.h>
#include <yices_exit_codes.h>

static void give_up(void) { exit(YICES_EXIT_OUT_OF_MEMORY); }

int main(void) {
  struct rlimit limit = {256 << 20, 256 << 20};
  yices_init();
  yices_set_out_of_mem_callback(give_up);
  if (setrlimit(RLIMIT_AS, &limit) != 0) return 1;
  for (uint32_t width = 100000000; width < 100000100; width++) yices_bvconst_minus_one(width);
  return YICES_EXIT_SUCCESS;
}
