/* What the C tests share. GMP's and libpoly's types are declared here, so that their headers are not needed. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <string.h>

#define __GMP_H__
typedef struct { int capacity, size; unsigned long *limbs; } __mpz_struct, mpz_t[1];
typedef struct { __mpz_struct numerator, denominator; } __mpq_struct, mpq_t[1];
int __gmpz_init_set_str(mpz_t, const char *, int);
void __gmpz_clear(mpz_t);
long __gmpz_get_si(const mpz_t);
int __gmpz_cmp(const mpz_t, const mpz_t);
void __gmpq_init(mpq_t);
void __gmpq_clear(mpq_t);
void __gmpq_set_si(mpq_t, long, unsigned long);
double __gmpq_get_d(const mpq_t);

#define LIBPOLY_VERSION
typedef struct { mpz_t numerator; unsigned long exponent; } dyadic;
typedef struct { void *ring; size_t count; struct { size_t degree; mpz_t coefficient; } monomials[]; } polynomial;
typedef struct {
  polynomial *f;
  struct { size_t a_open : 1, b_open : 1, is_point : 1; dyadic a, b; } interval;
  int sign_at_a, sign_at_b;
} lp_algebraic_number_t;

#include <yices.h>

void failed(const char *file, int line, const char *text);
#define CHECK(condition) ((condition) ? (void)0 : failed(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == 0)
#define FAILS(call, result, code) (yices_clear_error(), CHECK((call) == (result) && yices_error_code() == (code)))
/* The call gives a string that is the caller's. */
#define TEXT(call, expected) CHECK(is_text(call, expected))
#define SHOWS(term, expected) TEXT(yices_term_to_string(term, 400, 1, 0), expected)
#define TERMS(...) ((term_t[]){__VA_ARGS__})
#define T yices_parse_term

int is_text(char *text, const char *expected);
term_t declare(const char *name, const char *type);
context_t *mcsat_context(const char *formula);
model_t *model_of(const char *formula);

/* Named anew for each group of tests: reals x y, integers i j, formulas p q, 4-bit u v, and f from int to int. */
extern term_t x, y, i, j, p, q, u, v, f;
extern term_vector_t found;

void test_types(void), test_terms(void), test_vectors(void), test_inspection(void), test_names(void);
void test_garbage(void), test_depth(void), test_printing(void), test_errors(void);
void test_contexts(void), test_lowering(void), test_interpolation(void), test_threads(void), test_export(void);
void test_shared(void), test_complete_models(void), test_consequences(void), test_quantifiers(void), test_objectives(void);
void test_values(void), test_building(void), test_reasons(void), test_gmp(void), test_fields(void);
void test_negations(void), test_cancelling(void), test_division_by_zero(void), test_quoting(void), test_settings(void);
