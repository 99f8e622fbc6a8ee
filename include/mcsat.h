/*
 * The C interface of the mcsat SMT solver: the Yices API, and a few functions named mcsat_*.
 * cbindgen generates this file; `make header` renews it. Licence: MIT OR Apache-2.0.
 *
 * Errors. A call that fails changes nothing and fills the error report of its thread. It returns NULL_TERM, NULL_TYPE,
 * NULL, YICES_STATUS_ERROR or -1, by its type; a test or a size returns 0. A call that succeeds leaves the report alone.
 *
 * Ownership. Arrays and strings that you pass stay yours and are not kept. Terms and types belong to the library, and
 * live until yices_garbage_collect, yices_reset or yices_exit. Where a result is yours to free, its function says how.
 *
 * Threads. Any function may be called from any thread. Checks of different contexts run at the same time.
 *
 * The functions over GMP's or libpoly's numbers are declared if that library's header was included first.
 */

#ifndef MCSAT_H
#define MCSAT_H

#include <stdint.h>
#include <stdio.h>

#define YICES_MAX_TYPES (UINT32_MAX / 8)

#define YICES_MAX_TERMS (UINT32_MAX / 8)

#define YICES_MAX_ARITY (UINT32_MAX / 16)

#define YICES_MAX_VARS (UINT32_MAX / 16)

#define YICES_MAX_BVSIZE (UINT32_MAX / 16)

#define YICES_MAX_DEGREE (UINT32_MAX / 2)

#define TYPE_MACRO_MAX_ARITY 128

/**
 * The state of a context, or the result of a check.
 */
enum smt_status {
  YICES_STATUS_IDLE,
  YICES_STATUS_SEARCHING,
  YICES_STATUS_UNKNOWN,
  YICES_STATUS_SAT,
  YICES_STATUS_UNSAT,
  YICES_STATUS_INTERRUPTED,
  YICES_STATUS_ERROR,
};

/**
 * Why a call failed. `yices_error_string` puts it in words.
 */
enum error_code {
  YICES_NO_ERROR = 0,
  INVALID_TYPE,
  INVALID_TERM,
  INVALID_CONSTANT_INDEX,
  INVALID_VAR_INDEX,
  INVALID_TUPLE_INDEX,
  INVALID_RATIONAL_FORMAT,
  INVALID_FLOAT_FORMAT,
  INVALID_BVBIN_FORMAT,
  INVALID_BVHEX_FORMAT,
  INVALID_BITSHIFT,
  INVALID_BVEXTRACT,
  INVALID_BITEXTRACT,
  TOO_MANY_ARGUMENTS,
  TOO_MANY_VARS,
  MAX_BVSIZE_EXCEEDED,
  DEGREE_OVERFLOW,
  DIVISION_BY_ZERO,
  POS_INT_REQUIRED,
  NONNEG_INT_REQUIRED,
  SCALAR_OR_UTYPE_REQUIRED,
  FUNCTION_REQUIRED,
  TUPLE_REQUIRED,
  VARIABLE_REQUIRED,
  ARITHTERM_REQUIRED,
  BITVECTOR_REQUIRED,
  SCALAR_TERM_REQUIRED,
  WRONG_NUMBER_OF_ARGUMENTS,
  TYPE_MISMATCH,
  INCOMPATIBLE_TYPES,
  DUPLICATE_VARIABLE,
  INCOMPATIBLE_BVSIZES,
  EMPTY_BITVECTOR,
  ARITHCONSTANT_REQUIRED,
  INVALID_MACRO,
  TOO_MANY_MACRO_PARAMS,
  TYPE_VAR_REQUIRED,
  DUPLICATE_TYPE_VAR,
  BVTYPE_REQUIRED,
  BAD_TERM_DECREF,
  BAD_TYPE_DECREF,
  INVALID_TYPE_OP,
  INVALID_TERM_OP,
  INVALID_FFSIZE,
  INCOMPATIBLE_FFSIZES,
  INVALID_TOKEN = 100,
  SYNTAX_ERROR,
  UNDEFINED_TYPE_NAME,
  UNDEFINED_TERM_NAME,
  REDEFINED_TYPE_NAME,
  REDEFINED_TERM_NAME,
  DUPLICATE_NAME_IN_SCALAR,
  DUPLICATE_VAR_NAME,
  INTEGER_OVERFLOW,
  INTEGER_REQUIRED,
  RATIONAL_REQUIRED,
  SYMBOL_REQUIRED,
  TYPE_REQUIRED,
  NON_CONSTANT_DIVISOR,
  NEGATIVE_BVSIZE,
  INVALID_BVCONSTANT,
  TYPE_MISMATCH_IN_DEF,
  ARITH_ERROR,
  BVARITH_ERROR,
  INVALID_FFCONSTANT,
  CTX_FREE_VAR_IN_FORMULA = 300,
  CTX_LOGIC_NOT_SUPPORTED,
  CTX_UF_NOT_SUPPORTED,
  CTX_ARITH_NOT_SUPPORTED,
  CTX_BV_NOT_SUPPORTED,
  CTX_ARRAYS_NOT_SUPPORTED,
  CTX_QUANTIFIERS_NOT_SUPPORTED,
  CTX_LAMBDAS_NOT_SUPPORTED,
  CTX_NONLINEAR_ARITH_NOT_SUPPORTED,
  CTX_FORMULA_NOT_IDL,
  CTX_FORMULA_NOT_RDL,
  CTX_TOO_MANY_ARITH_VARS,
  CTX_TOO_MANY_ARITH_ATOMS,
  CTX_TOO_MANY_BV_VARS,
  CTX_TOO_MANY_BV_ATOMS,
  CTX_ARITH_SOLVER_EXCEPTION,
  CTX_BV_SOLVER_EXCEPTION,
  CTX_ARRAY_SOLVER_EXCEPTION,
  CTX_SCALAR_NOT_SUPPORTED,
  CTX_TUPLE_NOT_SUPPORTED,
  CTX_UTYPE_NOT_SUPPORTED,
  CTX_HIGH_ORDER_FUN_NOT_SUPPORTED,
  CTX_INVALID_OPERATION = 400,
  CTX_OPERATION_NOT_SUPPORTED,
  CTX_UNKNOWN_DELEGATE = 420,
  CTX_DELEGATE_NOT_AVAILABLE,
  CTX_EF_ASSERTIONS_CONTAIN_UF = 440,
  CTX_EF_NOT_EXISTS_FORALL,
  CTX_EF_HIGH_ORDER_VARS,
  CTX_EF_INTERNAL_ERROR,
  CTX_INVALID_CONFIG = 500,
  CTX_UNKNOWN_PARAMETER,
  CTX_INVALID_PARAMETER_VALUE,
  CTX_UNKNOWN_LOGIC,
  EVAL_UNKNOWN_TERM = 600,
  EVAL_FREEVAR_IN_TERM,
  EVAL_QUANTIFIER,
  EVAL_LAMBDA,
  EVAL_OVERFLOW,
  EVAL_FAILED,
  EVAL_CONVERSION_FAILED,
  EVAL_NO_IMPLICANT,
  EVAL_NOT_SUPPORTED,
  MDL_UNINT_REQUIRED = 700,
  MDL_CONSTANT_REQUIRED,
  MDL_DUPLICATE_VAR,
  MDL_FTYPE_NOT_ALLOWED,
  MDL_CONSTRUCTION_FAILED,
  MDL_NONNEG_INT_REQUIRED,
  YVAL_INVALID_OP = 800,
  YVAL_OVERFLOW,
  YVAL_NOT_SUPPORTED,
  MDL_GEN_TYPE_NOT_SUPPORTED = 900,
  MDL_GEN_NONLINEAR,
  MDL_GEN_FAILED,
  MDL_GEN_UNSUPPORTED_TERM,
  MCSAT_ERROR_UNSUPPORTED_THEORY = 1000,
  MCSAT_ERROR_ASSUMPTION_TERM_NOT_SUPPORTED,
  MCSAT_ERROR_ASSUMPTION_TYPE_NOT_SUPPORTED,
  OUTPUT_ERROR = 9000,
  /**
   * A null pointer, or a handle that was freed.
   */
  MCSAT_ERROR_INVALID_POINTER = 9100,
  /**
   * A GMP number must be written, and the process has no GMP.
   */
  MCSAT_ERROR_NO_GMP,
  INTERNAL_EXCEPTION = 9999,
};

/**
 * The kind of a node in the value of a term.
 */
enum yval_tag {
  YVAL_UNKNOWN,
  YVAL_BOOL,
  YVAL_RATIONAL,
  YVAL_ALGEBRAIC,
#if !defined(MCSAT_ABI_2_6)
  YVAL_FINITEFIELD,
#endif
  YVAL_BV,
  YVAL_SCALAR,
  YVAL_TUPLE,
  YVAL_FUNCTION,
  YVAL_MAPPING,
#if defined(MCSAT_ABI_2_6)
  YVAL_FINITEFIELD,
#endif
};

/**
 * The kind of a term, as inspection shows it.
 */
enum term_constructor {
  YICES_CONSTRUCTOR_ERROR = -1,
  YICES_BOOL_CONSTANT,
  YICES_ARITH_CONSTANT,
#if !defined(MCSAT_ABI_2_6)
  YICES_ARITH_FF_CONSTANT,
#endif
  YICES_BV_CONSTANT,
  YICES_SCALAR_CONSTANT,
  YICES_VARIABLE,
  YICES_UNINTERPRETED_TERM,
  YICES_ITE_TERM,
  YICES_APP_TERM,
  YICES_UPDATE_TERM,
  YICES_TUPLE_TERM,
  YICES_EQ_TERM,
  YICES_DISTINCT_TERM,
  YICES_FORALL_TERM,
  YICES_LAMBDA_TERM,
  YICES_NOT_TERM,
  YICES_OR_TERM,
  YICES_XOR_TERM,
  YICES_BV_ARRAY,
  YICES_BV_DIV,
  YICES_BV_REM,
  YICES_BV_SDIV,
  YICES_BV_SREM,
  YICES_BV_SMOD,
  YICES_BV_SHL,
  YICES_BV_LSHR,
  YICES_BV_ASHR,
  YICES_BV_GE_ATOM,
  YICES_BV_SGE_ATOM,
  YICES_ARITH_GE_ATOM,
  YICES_ARITH_ROOT_ATOM,
  YICES_ABS,
  YICES_CEIL,
  YICES_FLOOR,
  YICES_RDIV,
  YICES_IDIV,
  YICES_IMOD,
  YICES_IS_INT_ATOM,
  YICES_DIVIDES_ATOM,
  YICES_SELECT_TERM,
  YICES_BIT_TERM,
  YICES_BV_SUM,
  YICES_ARITH_SUM,
#if !defined(MCSAT_ABI_2_6)
  YICES_ARITH_FF_SUM,
#endif
  YICES_POWER_PRODUCT,
#if defined(MCSAT_ABI_2_6)
  YICES_ARITH_FF_CONSTANT,
#endif
#if defined(MCSAT_ABI_2_6)
  YICES_ARITH_FF_SUM,
#endif
};

/**
 * How a model is generalised.
 */
enum yices_gen_mode {
  /**
   * By projection if a number is eliminated, else by substitution.
   */
  YICES_GEN_DEFAULT,
  /**
   * Replace each eliminated term by its value.
   */
  YICES_GEN_BY_SUBST,
  /**
   * Project one implicant.
   */
  YICES_GEN_BY_PROJ,
  /**
   * Project several implicants, and join the results by `or`.
   */
  YICES_GEN_BY_PROJ_WIDE,
};

/**
 * A stack of assertions.
 */
struct context_s;

/**
 * The choices that a context is made with.
 */
struct ctx_config_s;

/**
 * Values for uninterpreted terms.
 */
struct model_s;

/**
 * The parameters of a search.
 */
struct param_s;

/**
 * A term. Equal handles are the same term.
 */
typedef int32_t term_t;

typedef struct ctx_config_s ctx_config_t;

typedef struct param_s param_t;

typedef struct context_s context_t;

typedef enum smt_status smt_status_t;

typedef struct model_s model_t;

/**
 * The two contexts of a Craig interpolation, and its result.
 */
struct interpolation_context_s {
  context_t *ctx_A;
  context_t *ctx_B;
  term_t interpolant;
  model_t *model;
};

typedef struct interpolation_context_s interpolation_context_t;

/**
 * An array of terms that the library resizes.
 */
struct term_vector_s {
  uint32_t capacity;
  uint32_t size;
  term_t *data;
};

typedef struct term_vector_s term_vector_t;

/**
 * A type. Equal types have equal handles.
 */
typedef int32_t type_t;

typedef enum error_code error_code_t;

/**
 * The last failure in a thread: its code, its place in a parsed text, and the arguments at fault.
 */
struct error_report_s {
  error_code_t code;
  uint32_t line;
  uint32_t column;
  term_t term1;
  type_t type1;
  term_t term2;
  type_t type2;
  int64_t badval;
};

typedef struct error_report_s error_report_t;

/**
 * An array of types that the library resizes.
 */
struct type_vector_s {
  uint32_t capacity;
  uint32_t size;
  type_t *data;
};

typedef struct type_vector_s type_vector_t;

typedef enum yval_tag yval_tag_t;

/**
 * A node in the value of a term. It is valid as long as its model.
 */
struct yval_s {
  int32_t node_id;
  yval_tag_t node_tag;
};

typedef struct yval_s yval_t;

/**
 * An array of nodes that the library resizes.
 */
struct yval_vector_s {
  uint32_t capacity;
  uint32_t size;
  yval_t *data;
};

typedef struct yval_vector_s yval_vector_t;

typedef enum term_constructor term_constructor_t;

/**
 * A value of `enum yices_gen_mode`. Any other number means the default.
 */
typedef unsigned int yices_gen_mode_t;

/**
 * A constant string.
 */
typedef const char *mcsat_text_t;

#define NULL_TERM -1

#define NULL_TYPE -1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of Yices whose interface this is, as three dotted numbers.
 */
extern const mcsat_text_t yices_version;

/**
 * The target that the library was built for.
 */
extern const mcsat_text_t yices_build_arch;

/**
 * "release" or "debug".
 */
extern const mcsat_text_t yices_build_mode;

/**
 * Builds are reproducible and have no date, so this names the release of mcsat.
 */
extern const mcsat_text_t yices_build_date;

/**
 * The version of mcsat, as three dotted numbers.
 */
extern const mcsat_text_t mcsat_version;

/**
 * The integer 0.
 */
term_t yices_zero(void);

/**
 * An integer constant.
 */
term_t yices_int32(int32_t val);

/**
 * An integer constant.
 */
term_t yices_int64(int64_t val);

/**
 * The constant `num / den`. Fails with DIVISION_BY_ZERO.
 */
term_t yices_rational32(int32_t num, uint32_t den);

/**
 * The constant `num / den`. Fails with DIVISION_BY_ZERO.
 */
term_t yices_rational64(int64_t num, uint64_t den);

/**
 * The constant for a text such as "-12" or "3/4".
 */
term_t yices_parse_rational(const char *s);

/**
 * The exact constant for a text such as "0.1" or "-2.5e3".
 */
term_t yices_parse_float(const char *s);

/**
 * `t1 + t2`.
 */
term_t yices_add(term_t t1, term_t t2);

/**
 * `t1 - t2`.
 */
term_t yices_sub(term_t t1, term_t t2);

/**
 * `-t1`.
 */
term_t yices_neg(term_t t1);

/**
 * `t1 * t2`.
 */
term_t yices_mul(term_t t1, term_t t2);

/**
 * `t1 * t1`.
 */
term_t yices_square(term_t t1);

/**
 * `t1` to the power `d`; the power 0 is 1. The degree may be YICES_MAX_DEGREE at most.
 */
term_t yices_power(term_t t1, uint32_t d);

/**
 * The sum of `n` numbers; 0 for none.
 */
term_t yices_sum(uint32_t n, const term_t *t);

/**
 * The product of `n` numbers; 1 for none.
 */
term_t yices_product(uint32_t n, const term_t *t);

/**
 * Real division. Division by 0 is a function of `t1` that the model chooses.
 */
term_t yices_division(term_t t1, term_t t2);

/**
 * The integer quotient that leaves a remainder from 0 to below `abs(t2)`. The arguments may be reals.
 */
term_t yices_idiv(term_t t1, term_t t2);

/**
 * The remainder of `yices_idiv`.
 */
term_t yices_imod(term_t t1, term_t t2);

/**
 * That `t2` is an integer multiple of the constant `t1`.
 */
term_t yices_divides_atom(term_t t1, term_t t2);

/**
 * That `t` is an integer.
 */
term_t yices_is_int_atom(term_t t);

/**
 * The absolute value.
 */
term_t yices_abs(term_t t);

/**
 * The greatest integer that is at most `t`.
 */
term_t yices_floor(term_t t);

/**
 * The least integer that is at least `t`.
 */
term_t yices_ceil(term_t t);

/**
 * The sum of the `n` products `a[i] * t[i]`.
 */
term_t yices_poly_int32(uint32_t n, const int32_t *a, const term_t *t);

/**
 * The sum of the `n` products `a[i] * t[i]`.
 */
term_t yices_poly_int64(uint32_t n, const int64_t *a, const term_t *t);

/**
 * The sum of the `n` products `num[i] / den[i] * t[i]`.
 */
term_t yices_poly_rational32(uint32_t n, const int32_t *num, const uint32_t *den, const term_t *t);

/**
 * The sum of the `n` products `num[i] / den[i] * t[i]`.
 */
term_t yices_poly_rational64(uint32_t n, const int64_t *num, const uint64_t *den, const term_t *t);

/**
 * `t1 == t2`.
 */
term_t yices_arith_eq_atom(term_t t1, term_t t2);

/**
 * `t1 != t2`.
 */
term_t yices_arith_neq_atom(term_t t1, term_t t2);

/**
 * `t1 >= t2`.
 */
term_t yices_arith_geq_atom(term_t t1, term_t t2);

/**
 * `t1 <= t2`.
 */
term_t yices_arith_leq_atom(term_t t1, term_t t2);

/**
 * `t1 > t2`.
 */
term_t yices_arith_gt_atom(term_t t1, term_t t2);

/**
 * `t1 < t2`.
 */
term_t yices_arith_lt_atom(term_t t1, term_t t2);

/**
 * `t == 0`.
 */
term_t yices_arith_eq0_atom(term_t t);

/**
 * `t != 0`.
 */
term_t yices_arith_neq0_atom(term_t t);

/**
 * `t >= 0`.
 */
term_t yices_arith_geq0_atom(term_t t);

/**
 * `t <= 0`.
 */
term_t yices_arith_leq0_atom(term_t t);

/**
 * `t > 0`.
 */
term_t yices_arith_gt0_atom(term_t t);

/**
 * `t < 0`.
 */
term_t yices_arith_lt0_atom(term_t t);

/**
 * `x` in `n` bits, cut or extended by zeros.
 */
term_t yices_bvconst_uint32(uint32_t n, uint32_t x);

/**
 * `x` in `n` bits, cut or extended by zeros.
 */
term_t yices_bvconst_uint64(uint32_t n, uint64_t x);

/**
 * `x` in `n` bits, cut or extended by its sign.
 */
term_t yices_bvconst_int32(uint32_t n, int32_t x);

/**
 * `x` in `n` bits, cut or extended by its sign.
 */
term_t yices_bvconst_int64(uint32_t n, int64_t x);

/**
 * 0 in `n` bits.
 */
term_t yices_bvconst_zero(uint32_t n);

/**
 * 1 in `n` bits.
 */
term_t yices_bvconst_one(uint32_t n);

/**
 * `n` bits that are all 1.
 */
term_t yices_bvconst_minus_one(uint32_t n);

/**
 * The constant whose bit `i` is whether `a[i]` is not 0. Bit 0 is the lowest.
 */
term_t yices_bvconst_from_array(uint32_t n, const int32_t *a);

/**
 * The constant for a text of binary digits, the highest first.
 */
term_t yices_parse_bvbin(const char *s);

/**
 * The constant for a text of hexadecimal digits, with four bits for each.
 */
term_t yices_parse_bvhex(const char *s);

/**
 * `t1 + t2`. Here and below, the arguments have one width and the result wraps around.
 */
term_t yices_bvadd(term_t t1, term_t t2);

/**
 * `t1 - t2`.
 */
term_t yices_bvsub(term_t t1, term_t t2);

/**
 * `-t1`.
 */
term_t yices_bvneg(term_t t1);

/**
 * `t1 * t2`.
 */
term_t yices_bvmul(term_t t1, term_t t2);

/**
 * `t1 * t1`.
 */
term_t yices_bvsquare(term_t t1);

/**
 * `t1` to the power `d`.
 */
term_t yices_bvpower(term_t t1, uint32_t d);

/**
 * The unsigned quotient; all ones if `t2` is 0.
 */
term_t yices_bvdiv(term_t t1, term_t t2);

/**
 * The unsigned remainder; `t1` if `t2` is 0.
 */
term_t yices_bvrem(term_t t1, term_t t2);

/**
 * The signed quotient, rounded towards 0, as `bvsdiv` in SMT-LIB.
 */
term_t yices_bvsdiv(term_t t1, term_t t2);

/**
 * The signed remainder with the sign of `t1`.
 */
term_t yices_bvsrem(term_t t1, term_t t2);

/**
 * The signed remainder with the sign of `t2`.
 */
term_t yices_bvsmod(term_t t1, term_t t2);

/**
 * Each bit negated.
 */
term_t yices_bvnot(term_t t1);

/**
 * The negated bitwise and.
 */
term_t yices_bvnand(term_t t1, term_t t2);

/**
 * The negated bitwise or.
 */
term_t yices_bvnor(term_t t1, term_t t2);

/**
 * The negated bitwise exclusive or.
 */
term_t yices_bvxnor(term_t t1, term_t t2);

/**
 * `t1` shifted left by the value of `t2`.
 */
term_t yices_bvshl(term_t t1, term_t t2);

/**
 * `t1` shifted right by the value of `t2`, filled with zeros.
 */
term_t yices_bvlshr(term_t t1, term_t t2);

/**
 * `t1` shifted right by the value of `t2`, filled with its sign.
 */
term_t yices_bvashr(term_t t1, term_t t2);

/**
 * The bitwise and of `n` terms, at least 1.
 */
term_t yices_bvand(uint32_t n, const term_t *t);

/**
 * The bitwise or of `n` terms, at least 1.
 */
term_t yices_bvor(uint32_t n, const term_t *t);

/**
 * The bitwise exclusive or of `n` terms, at least 1.
 */
term_t yices_bvxor(uint32_t n, const term_t *t);

/**
 * The sum of `n` terms, at least 1.
 */
term_t yices_bvsum(uint32_t n, const term_t *t);

/**
 * The product of `n` terms, at least 1.
 */
term_t yices_bvproduct(uint32_t n, const term_t *t);

/**
 * The bitwise and of two terms.
 */
term_t yices_bvand2(term_t t1, term_t t2);

/**
 * The bitwise or of two terms.
 */
term_t yices_bvor2(term_t t1, term_t t2);

/**
 * The bitwise exclusive or of two terms.
 */
term_t yices_bvxor2(term_t t1, term_t t2);

/**
 * The bitwise and of three terms.
 */
term_t yices_bvand3(term_t t1, term_t t2, term_t t3);

/**
 * The bitwise or of three terms.
 */
term_t yices_bvor3(term_t t1, term_t t2, term_t t3);

/**
 * The bitwise exclusive or of three terms.
 */
term_t yices_bvxor3(term_t t1, term_t t2, term_t t3);

/**
 * `t` shifted left by `n`, at most its width, and filled with zeros.
 */
term_t yices_shift_left0(term_t t, uint32_t n);

/**
 * `t` shifted left by `n`, at most its width, and filled with ones.
 */
term_t yices_shift_left1(term_t t, uint32_t n);

/**
 * `t` shifted right by `n`, at most its width, and filled with zeros.
 */
term_t yices_shift_right0(term_t t, uint32_t n);

/**
 * `t` shifted right by `n`, at most its width, and filled with ones.
 */
term_t yices_shift_right1(term_t t, uint32_t n);

/**
 * `t` shifted right by `n`, at most its width, and filled with its sign.
 */
term_t yices_ashift_right(term_t t, uint32_t n);

/**
 * `t` rotated left by `n`, at most its width.
 */
term_t yices_rotate_left(term_t t, uint32_t n);

/**
 * `t` rotated right by `n`, at most its width.
 */
term_t yices_rotate_right(term_t t, uint32_t n);

/**
 * The bits of `t` from `i` up to and including `j`.
 */
term_t yices_bvextract(term_t t, uint32_t i, uint32_t j);

/**
 * `t1` as the high bits, and `t2` as the low ones.
 */
term_t yices_bvconcat2(term_t t1, term_t t2);

/**
 * `n` terms side by side, at least 1, the highest first.
 */
term_t yices_bvconcat(uint32_t n, const term_t *t);

/**
 * `n` copies of `t` side by side, at least 1.
 */
term_t yices_bvrepeat(term_t t, uint32_t n);

/**
 * `t` below `n` copies of its sign.
 */
term_t yices_sign_extend(term_t t, uint32_t n);

/**
 * `t` below `n` zeros.
 */
term_t yices_zero_extend(term_t t, uint32_t n);

/**
 * One bit: whether all bits of `t` are 1.
 */
term_t yices_redand(term_t t);

/**
 * One bit: whether some bit of `t` is 1.
 */
term_t yices_redor(term_t t);

/**
 * One bit: whether the two are equal.
 */
term_t yices_redcomp(term_t t1, term_t t2);

/**
 * The bit-vector whose bit `i` is the formula `arg[i]`.
 */
term_t yices_bvarray(uint32_t n, const term_t *arg);

/**
 * The formula that bit `i` of `t` is 1.
 */
term_t yices_bitextract(term_t t, uint32_t i);

/**
 * `t1 == t2`.
 */
term_t yices_bveq_atom(term_t t1, term_t t2);

/**
 * `t1 != t2`.
 */
term_t yices_bvneq_atom(term_t t1, term_t t2);

/**
 * `t1 >= t2`, unsigned.
 */
term_t yices_bvge_atom(term_t t1, term_t t2);

/**
 * `t1 > t2`, unsigned.
 */
term_t yices_bvgt_atom(term_t t1, term_t t2);

/**
 * `t1 <= t2`, unsigned.
 */
term_t yices_bvle_atom(term_t t1, term_t t2);

/**
 * `t1 < t2`, unsigned.
 */
term_t yices_bvlt_atom(term_t t1, term_t t2);

/**
 * `t1 >= t2`, signed.
 */
term_t yices_bvsge_atom(term_t t1, term_t t2);

/**
 * `t1 > t2`, signed.
 */
term_t yices_bvsgt_atom(term_t t1, term_t t2);

/**
 * `t1 <= t2`, signed.
 */
term_t yices_bvsle_atom(term_t t1, term_t t2);

/**
 * `t1 < t2`, signed.
 */
term_t yices_bvslt_atom(term_t t1, term_t t2);

/**
 * A configuration for the mode "push-pop". Free it with `yices_free_config`.
 */
ctx_config_t *yices_new_config(void);

/**
 * Frees a configuration. Contexts that were made with it stay valid.
 */
void yices_free_config(ctx_config_t *config);

/**
 * Sets "mode" (one-shot, multi-checks, push-pop, interactive), "solver-type" (dpllt, mcsat) or
 * "model-interpolation" (true, false). The other settings of Yices are checked and have no effect.
 */
int32_t yices_set_config(ctx_config_t *config, const char *name, const char *value);

/**
 * Names the SMT-LIB logic. It restricts no formula; a non-linear one implies the solver type "mcsat".
 */
int32_t yices_default_config_for_logic(ctx_config_t *config, const char *logic);

/**
 * Default search parameters. Free them with `yices_free_param_record`.
 */
param_t *yices_new_param_record(void);

/**
 * Frees search parameters.
 */
void yices_free_param_record(param_t *param);

/**
 * Sets `params` back to the defaults, which are the same for every context.
 */
void yices_default_params_for_context(const context_t *ctx, param_t *params);

/**
 * Sets "random-seed". The other parameters of Yices are checked and have no effect.
 */
int32_t yices_set_param(param_t *p, const char *pname, const char *value);

/**
 * Whether `delegate` is NULL or "y2sat", which both mean this library's own search.
 */
int32_t yices_has_delegate(const char *delegate);

/**
 * A context without assertions; `config` may be NULL. Free it with `yices_free_context`.
 */
context_t *yices_new_context(const ctx_config_t *config);

/**
 * Frees a context. Its models stay valid.
 */
void yices_free_context(context_t *ctx);

/**
 * The state of `ctx`. It may be asked during a search.
 */
smt_status_t yices_context_status(context_t *ctx);

/**
 * Takes back all assertions and scopes.
 */
void yices_reset_context(context_t *ctx);

/**
 * Opens a scope. Needs the mode "push-pop" or "interactive", and a context that is not refuted or interrupted.
 */
int32_t yices_push(context_t *ctx);

/**
 * Closes the innermost scope, and takes back its assertions.
 */
int32_t yices_pop(context_t *ctx);

/**
 * Turns on a simplification. "var-elim" solves equalities; the other options of Yices have no effect.
 */
int32_t yices_context_enable_option(context_t *ctx, const char *option);

/**
 * Turns off what `yices_context_enable_option` turns on.
 */
int32_t yices_context_disable_option(context_t *ctx, const char *option);

/**
 * Adds a formula to the innermost scope. It may have no free variable, or lambda that is neither constant nor
 * applied.
 */
int32_t yices_assert_formula(context_t *ctx, term_t t);

/**
 * Adds `n` formulas, or none of them if one is refused.
 */
int32_t yices_assert_formulas(context_t *ctx, uint32_t n, const term_t *t);

/**
 * After a satisfiable check, asserts that some atom, or some bit-vector or scalar unknown, takes another value.
 */
int32_t yices_assert_blocking_clause(context_t *ctx);

/**
 * Decides whether the assertions have a model; `params` may be NULL. Other threads may use the library meanwhile.
 */
smt_status_t yices_check_context(context_t *ctx, const param_t *params);

/**
 * Checks the assertions together with `n` formulas, which are not kept.
 */
smt_status_t yices_check_context_with_assumptions(context_t *ctx, const param_t *params, uint32_t n, const term_t *t);

/**
 * Checks the assertions where `n` uninterpreted terms have their values in `mdl`. Needs the solver type "mcsat".
 * None of them may be or contain a function.
 */
smt_status_t yices_check_context_with_model(context_t *ctx,
                                            const param_t *params,
                                            model_t *mdl,
                                            uint32_t n,
                                            const term_t *t);

/**
 * Like `yices_check_context_with_model` for the first `m` terms. For the others, their values are only tried first.
 */
smt_status_t yices_check_context_with_model_and_hint(context_t *ctx,
                                                     const param_t *params,
                                                     model_t *mdl,
                                                     uint32_t n,
                                                     const term_t *t,
                                                     uint32_t m);

/**
 * Checks the assertions of two contexts together; `ctx_A` needs "model-interpolation". If they are unsatisfiable,
 * sets `interpolant` to a formula over the shared terms that A implies and B contradicts. If they are satisfiable
 * and `build_model` is not 0, sets `model`: free it with `yices_free_model`. `yices_stop_search` on either context
 * stops it.
 */
smt_status_t yices_check_context_with_interpolation(interpolation_context_t *ctx,
                                                    const param_t *params,
                                                    int32_t build_model);

/**
 * Has every check decide these uninterpreted terms first, in this order. Needs the solver type "mcsat". Returns
 * YICES_STATUS_IDLE.
 */
smt_status_t yices_mcsat_set_fixed_var_order(context_t *ctx, uint32_t n, const term_t *t);

/**
 * Like `yices_mcsat_set_fixed_var_order`, but only for the start of the next check.
 */
smt_status_t yices_mcsat_set_initial_var_order(context_t *ctx, uint32_t n, const term_t *t);

/**
 * Makes the running check of `ctx`, if any, return YICES_STATUS_INTERRUPTED. It takes no lock, so a signal handler
 * may call it; but `ctx` must be NULL or not yet freed.
 */
void yices_stop_search(context_t *ctx);

/**
 * After an unsatisfiable check, fills an initialised vector with assumptions that the assertions contradict.
 */
int32_t yices_get_unsat_core(context_t *ctx, term_vector_t *v);

/**
 * After an unsatisfiable check under a model, a formula that the assertions imply and the model makes false. Needs
 * "model-interpolation".
 */
term_t yices_get_model_interpolant(context_t *ctx);

/**
 * `yices_check_formulas` for one formula.
 */
smt_status_t yices_check_formula(term_t f, const char *logic, model_t **model, const char *delegate);

/**
 * Checks `n` formulas without a context; the last three arguments may be NULL. If they are satisfiable, sets
 * `*model`: free it with `yices_free_model`.
 */
smt_status_t yices_check_formulas(const term_t *f,
                                  uint32_t n,
                                  const char *logic,
                                  model_t **model,
                                  const char *delegate);

/**
 * `yices_export_formulas_to_dimacs` for one formula.
 */
int32_t yices_export_formula_to_dimacs(term_t f, const char *filename, int32_t simplify_cnf, smt_status_t *status);

/**
 * Writes clauses for `n` formulas over Booleans and bit-vectors to a file, and returns 1. If they are decided
 * without clauses, or with `simplify_cnf` by a short search, writes no file, sets `*status` and returns 0.
 */
int32_t yices_export_formulas_to_dimacs(const term_t *f,
                                        uint32_t n,
                                        const char *filename,
                                        int32_t simplify_cnf,
                                        smt_status_t *status);

/**
 * Makes each later check of `ctx` return YICES_STATUS_UNKNOWN after so many seconds; 0 means no limit. The context
 * stays usable.
 */
int32_t mcsat_set_time_limit(context_t *ctx, double seconds);

/**
 * Sets one of the options that `mcsat --list-options` shows.
 */
int32_t mcsat_set_option(context_t *ctx, const char *name, const char *value);

/**
 * The counters of all checks of `ctx`, a name and a number on each line. Which there are may change between
 * releases. Free the text with `yices_free_string`.
 */
char *mcsat_statistics(context_t *ctx);

/**
 * The exact value of a number, rational or not. Fills an initialised vector with the integer constants of its
 * minimal polynomial, by rising degree, and writes its place among the real roots, from 1 for the least.
 */
int32_t mcsat_get_root_value(model_t *mdl, term_t t, term_vector_t *coefficients, uint32_t *index);

/**
 * The value of a number as a decimal, cut off after so many places, at most a million. Free it with
 * `yices_free_string`.
 */
char *mcsat_get_decimal_value(model_t *mdl, term_t t, uint32_t places);

/**
 * Checks the context under the `n` formulas `assumptions`, as `yices_check_context_with_assumptions` does. After
 * YICES_STATUS_SAT, `v` holds those of the `m` terms `t` that have the same value in all models, which is the one in
 * `yices_get_model`. After another answer it is empty.
 */
smt_status_t mcsat_consequences(context_t *ctx,
                                uint32_t n,
                                const term_t *assumptions,
                                uint32_t m,
                                const term_t *t,
                                term_vector_t *v);

/**
 * A formula without quantifiers that is equivalent to `t`. It gives up after so many seconds, or with 0 never, and
 * where it knows no method; the code is then MCSAT_ERROR_UNSUPPORTED_THEORY. Other threads may use the library
 * meanwhile.
 */
term_t mcsat_eliminate_quantifiers(term_t t, double seconds);

/**
 * A bit-vector as an integer, unsigned.
 */
term_t mcsat_ubv_to_int(term_t t);

/**
 * A bit-vector as an integer, in two's complement.
 */
term_t mcsat_sbv_to_int(term_t t);

/**
 * An integer modulo 2 to the `n`, as a bit-vector of `n` bits.
 */
term_t mcsat_int_to_bv(uint32_t n, term_t t);

/**
 * The finite field with `prime`, in decimal, to the power `degree` elements. The `yices_ff_` operators work on its
 * terms.
 */
type_t mcsat_field_type(const char *prime, uint32_t degree);

/**
 * The element of a finite field with this index, in decimal and modulo the order. The digits of an index in the base
 * of the prime are the coefficients of the element as a polynomial.
 */
term_t mcsat_field_constant(type_t tau, const char *index);

/**
 * The index, in decimal, of the value of a term in a finite field. Free it with `yices_free_string`.
 */
char *mcsat_get_field_value(model_t *mdl, term_t t);

/**
 * Runs an SMT-LIB script on a solver of its own, and returns the replies, errors among them. Free them with
 * `yices_free_string`.
 */
char *mcsat_run_smtlib(const char *script);

/**
 * An SMT-LIB script that declares what `n` formulas use, and asserts them. They may have no tuple, scalar, numbered
 * constant or variable. Free it with `yices_free_string`.
 */
char *mcsat_to_smtlib(uint32_t n, const term_t *f);

/**
 * Fills an initialised vector with the assertions of an SMT-LIB script, without checking them. The script may use
 * the named terms and types; terms that it declares and uses get their names. Fails with SYNTAX_ERROR, and
 * `yices_error_string` has the place and the cause.
 */
int32_t mcsat_parse_smtlib(const char *script, term_vector_t *v);

/**
 * `t1 + t2`. Here and below, the arguments are in one finite field.
 */
term_t yices_ff_add(term_t t1, term_t t2);

/**
 * `t1 - t2`.
 */
term_t yices_ff_sub(term_t t1, term_t t2);

/**
 * `-t`.
 */
term_t yices_ff_neg(term_t t);

/**
 * `t1 * t2`.
 */
term_t yices_ff_mul(term_t t1, term_t t2);

/**
 * `t * t`.
 */
term_t yices_ff_square(term_t t);

/**
 * `t` to the power `d`.
 */
term_t yices_ff_power(term_t t, uint32_t d);

/**
 * The sum of `n` terms, at least 1.
 */
term_t yices_ff_sum(uint32_t n, const term_t *t);

/**
 * The product of `n` terms, at least 1.
 */
term_t yices_ff_product(uint32_t n, const term_t *t);

/**
 * `t1 == t2`.
 */
term_t yices_ff_eq_atom(term_t t1, term_t t2);

/**
 * `t1 != t2`.
 */
term_t yices_ff_neq_atom(term_t t1, term_t t2);

/**
 * `t == 0`.
 */
term_t yices_ff_eq0_atom(term_t t);

/**
 * `t != 0`.
 */
term_t yices_ff_neq0_atom(term_t t);

/**
 * Returns 1: non-linear arithmetic is always available.
 */
int32_t yices_has_mcsat(void);

/**
 * Returns 1: any function may be called from any thread.
 */
int32_t yices_is_thread_safe(void);

/**
 * Starts the library. A second call unbinds all names, and keeps every term, type, context and model valid.
 */
void yices_init(void);

/**
 * Frees all terms, types, contexts, models, configurations and parameter records. Strings and vectors stay yours.
 */
void yices_exit(void);

/**
 * `yices_exit`, then `yices_init`.
 */
void yices_reset(void);

/**
 * Frees a string that the library returned for you to own. NULL is ignored.
 */
void yices_free_string(char *s);

/**
 * Has `callback` called when memory runs out. It must not return or use the library: if it returns, or if there is
 * none, the process aborts.
 */
void yices_set_out_of_mem_callback(void (*callback)(void));

/**
 * The code of this thread's last error.
 */
error_code_t yices_error_code(void);

/**
 * This thread's last error. The library owns the report, and it lives as long as the thread.
 */
error_report_t *yices_error_report(void);

/**
 * Sets the code of this thread's report to YICES_NO_ERROR, and leaves its other fields.
 */
void yices_clear_error(void);

/**
 * This thread's last error in words. Free it with `yices_free_string`.
 */
char *yices_error_string(void);

/**
 * Prints this thread's last error on a line. The report stays as it is, even if that fails.
 */
int32_t yices_print_error(FILE *f);

/**
 * `yices_print_error` for a file descriptor.
 */
int32_t yices_print_error_fd(int fd);

/**
 * Makes an empty vector. Release it with `yices_delete_term_vector`.
 */
void yices_init_term_vector(term_vector_t *v);

/**
 * Makes an empty vector. Release it with `yices_delete_type_vector`.
 */
void yices_init_type_vector(type_vector_t *v);

/**
 * Makes an empty vector. Release it with `yices_delete_yval_vector`.
 */
void yices_init_yval_vector(yval_vector_t *v);

/**
 * Empties a vector and keeps its memory.
 */
void yices_reset_term_vector(term_vector_t *v);

/**
 * Empties a vector and keeps its memory.
 */
void yices_reset_type_vector(type_vector_t *v);

/**
 * Empties a vector and keeps its memory.
 */
void yices_reset_yval_vector(yval_vector_t *v);

/**
 * Frees the memory of a vector.
 */
void yices_delete_term_vector(term_vector_t *v);

/**
 * Frees the memory of a vector.
 */
void yices_delete_type_vector(type_vector_t *v);

/**
 * Frees the memory of a vector.
 */
void yices_delete_yval_vector(yval_vector_t *v);

/**
 * How many terms the library holds. A formula and its negation count as one.
 */
uint32_t yices_num_terms(void);

/**
 * How many types have a handle.
 */
uint32_t yices_num_types(void);

/**
 * How many terms have a reference count above 0.
 */
uint32_t yices_num_posref_terms(void);

/**
 * How many types have a reference count above 0.
 */
uint32_t yices_num_posref_types(void);

/**
 * Counts one more reference to `t`, and so to its negation. A counted term survives garbage collection.
 */
int32_t yices_incref_term(term_t t);

/**
 * Counts one more reference to `tau`. A counted type survives garbage collection.
 */
int32_t yices_incref_type(type_t tau);

/**
 * Counts one reference less. Fails with BAD_TERM_DECREF at 0.
 */
int32_t yices_decref_term(term_t t);

/**
 * Counts one reference less. Fails with BAD_TYPE_DECREF at 0.
 */
int32_t yices_decref_type(type_t tau);

/**
 * Frees every term and type but these and their parts: those in the two arrays, which may be NULL; those with a
 * reference count; those that a context or a model uses; and with `keep_named` those with a name. A formula lives as
 * long as its negation. Freed handles are used again. While a context searches, nothing is freed.
 */
void yices_garbage_collect(const term_t *t, uint32_t nt, const type_t *tau, uint32_t ntau, int32_t keep_named);

#if defined(__GMP_H__)
/**
 * An integer constant.
 */
term_t yices_mpz(const __mpz_struct *z);
#endif

#if defined(__GMP_H__)
/**
 * A rational constant.
 */
term_t yices_mpq(const __mpq_struct *q);
#endif

#if defined(__GMP_H__)
/**
 * The sum of the `n` products `z[i] * t[i]`.
 */
term_t yices_poly_mpz(uint32_t n, const mpz_t *z, const term_t *t);
#endif

#if defined(__GMP_H__)
/**
 * The sum of the `n` products `q[i] * t[i]`.
 */
term_t yices_poly_mpq(uint32_t n, const mpq_t *q, const term_t *t);
#endif

#if defined(__GMP_H__)
/**
 * `x` in `n` bits, cut or extended by its sign.
 */
term_t yices_bvconst_mpz(uint32_t n, const __mpz_struct *x);
#endif

#if defined(__GMP_H__)
/**
 * The finite field of a prime order. Fails with INVALID_FFSIZE for any other.
 */
type_t yices_ff_type(__mpz_struct *order);
#endif

#if defined(__GMP_H__)
/**
 * The constant `val` in the finite field of a prime order.
 */
term_t yices_ff_const(const __mpz_struct *val, const __mpz_struct *order);
#endif

#if defined(__GMP_H__)
/**
 * Writes the value of a constant. Here and below, what is written must be initialised, and stays yours.
 */
int32_t yices_rational_const_value(term_t t, __mpq_struct *q);
#endif

#if defined(__GMP_H__)
/**
 * Writes a constant of a finite field, as a number from 0 to below the order.
 */
int32_t yices_ff_const_value(term_t t, __mpz_struct *z);
#endif

#if defined(__GMP_H__)
/**
 * The name of `yices_ff_const_value` in Yices 2.7.
 */
int32_t yices_finitefield_const_value(term_t t, __mpz_struct *z);
#endif

#if defined(__GMP_H__)
/**
 * Writes summand `i` of a sum of numbers: its coefficient, and its term or NULL_TERM.
 */
int32_t yices_sum_component(term_t t, int32_t i, __mpq_struct *coeff, term_t *term);
#endif

#if defined(__GMP_H__)
/**
 * Writes summand `i` of a sum in a finite field: its coefficient, and its term or NULL_TERM.
 */
int32_t yices_ffsum_component(term_t t, int32_t i, __mpz_struct *coeff, term_t *term);
#endif

#if defined(__GMP_H__)
/**
 * Writes the value of a number. Fails with EVAL_OVERFLOW if it is a fraction.
 */
int32_t yices_get_mpz_value(model_t *mdl, term_t t, __mpz_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Writes the value of a number. Fails with EVAL_CONVERSION_FAILED if it is irrational.
 */
int32_t yices_get_mpq_value(model_t *mdl, term_t t, __mpq_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Writes the value of a term in a finite field, and the order of the field.
 */
int32_t yices_get_ff_value(model_t *mdl, term_t t, __mpz_struct *val, __mpz_struct *order);
#endif

#if defined(__GMP_H__)
/**
 * Writes a rational node. Fails with YVAL_OVERFLOW if it is a fraction.
 */
int32_t yices_val_get_mpz(model_t *mdl, const yval_t *v, __mpz_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Writes a rational node.
 */
int32_t yices_val_get_mpq(model_t *mdl, const yval_t *v, __mpq_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Writes a finite-field node, and the order of its field.
 */
int32_t yices_val_get_ff(model_t *mdl, const yval_t *v, __mpz_struct *val, __mpz_struct *order);
#endif

#if defined(__GMP_H__)
/**
 * Gives a value to an integer or a real.
 */
int32_t yices_model_set_mpz(model_t *model, term_t var, __mpz_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Gives a value to an integer or a real.
 */
int32_t yices_model_set_mpq(model_t *model, term_t var, __mpq_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Gives a value to a bit-vector, cut or extended by its sign.
 */
int32_t yices_model_set_bv_mpz(model_t *model, term_t var, __mpz_struct *val);
#endif

#if defined(__GMP_H__)
/**
 * Gives a term in a finite field the value `val`, modulo the order.
 */
int32_t yices_model_set_ff_mpz(model_t *model, term_t var, __mpz_struct *val);
#endif

/**
 * The type of `t`.
 */
type_t yices_type_of_term(term_t t);

/**
 * Whether `t` is a formula.
 */
int32_t yices_term_is_bool(term_t t);

/**
 * Whether the type of `t` is the integers.
 */
int32_t yices_term_is_int(term_t t);

/**
 * Whether the type of `t` is the reals.
 */
int32_t yices_term_is_real(term_t t);

/**
 * Whether `t` is an integer or a real.
 */
int32_t yices_term_is_arithmetic(term_t t);

/**
 * Whether `t` is a bit-vector.
 */
int32_t yices_term_is_bitvector(term_t t);

/**
 * Whether `t` is a tuple.
 */
int32_t yices_term_is_tuple(term_t t);

/**
 * Whether `t` is a function or an array.
 */
int32_t yices_term_is_function(term_t t);

/**
 * Whether the type of `t` is scalar or uninterpreted.
 */
int32_t yices_term_is_scalar(term_t t);

/**
 * The width of a bit-vector.
 */
uint32_t yices_term_bitsize(term_t t);

/**
 * Whether `t` has no free variable. Uninterpreted terms are not variables.
 */
int32_t yices_term_is_ground(term_t t);

/**
 * Whether `t` is a constant, a variable or an uninterpreted term.
 */
int32_t yices_term_is_atomic(term_t t);

/**
 * Whether `t` is an operator with a list of children.
 */
int32_t yices_term_is_composite(term_t t);

/**
 * Whether `t` is a component of a tuple or a bit of a bit-vector.
 */
int32_t yices_term_is_projection(term_t t);

/**
 * Whether `t` is a sum of numbers.
 */
int32_t yices_term_is_sum(term_t t);

/**
 * Whether `t` is a sum of bit-vectors.
 */
int32_t yices_term_is_bvsum(term_t t);

/**
 * Whether `t` is a product of powers.
 */
int32_t yices_term_is_product(term_t t);

/**
 * The kind of `t` in the normal forms of Yices: `and` is a negated `or`, arithmetic is sums of products of powers,
 * and a bitwise operator is an array of bits.
 */
term_constructor_t yices_term_constructor(term_t t);

/**
 * The number of children, summands or factors; 1 for a projection.
 */
int32_t yices_term_num_children(term_t t);

/**
 * Child `i`, from 0, of a composite term.
 */
term_t yices_term_child(term_t t, int32_t i);

/**
 * Fills an initialised vector with the children of a composite term.
 */
int32_t yices_term_children(term_t t, term_vector_t *v);

/**
 * The index of a projection: from 1 in a tuple, from 0 in a bit-vector.
 */
int32_t yices_proj_index(term_t t);

/**
 * The tuple or bit-vector of a projection.
 */
term_t yices_proj_arg(term_t t);

/**
 * Writes 1 for the constant true, and 0 for false.
 */
int32_t yices_bool_const_value(term_t t, int32_t *val);

/**
 * Writes the bits of a constant, the lowest first. `val` needs room for its width.
 */
int32_t yices_bv_const_value(term_t t, int32_t *val);

/**
 * Writes the index of a constant of a scalar or uninterpreted type.
 */
int32_t yices_scalar_const_value(term_t t, int32_t *val);

/**
 * Writes summand `i` of a sum of bit-vectors: the bits of its coefficient, and its term or NULL_TERM.
 */
int32_t yices_bvsum_component(term_t t, int32_t i, int32_t *val, term_t *term);

/**
 * Writes the base and the exponent of factor `i` of a product.
 */
int32_t yices_product_component(term_t t, int32_t i, term_t *term, uint32_t *exp);

#if defined(LIBPOLY_VERSION)
/**
 * Initialises `a` with the value of `t`. Release it with `lp_algebraic_number_destruct`. Fails with
 * EVAL_CONVERSION_FAILED if the value is rational.
 */
int32_t yices_get_algebraic_number_value(model_t *mdl, term_t t, lp_algebraic_number_t *a);
#endif

#if defined(LIBPOLY_VERSION)
/**
 * Initialises `a` with an algebraic node. Release it with `lp_algebraic_number_destruct`.
 */
int32_t yices_val_get_algebraic_number(model_t *mdl, const yval_t *v, lp_algebraic_number_t *a);
#endif

#if defined(LIBPOLY_VERSION)
/**
 * Gives a value to an uninterpreted real. `val` stays yours.
 */
int32_t yices_model_set_algebraic_number(model_t *model, term_t var, const lp_algebraic_number_t *val);
#endif

/**
 * A model without values. Free it with `yices_free_model`.
 */
model_t *yices_new_model(void);

/**
 * A model in which each of `n` different uninterpreted terms has the value of its constant. Free it with
 * `yices_free_model`.
 */
model_t *yices_model_from_map(uint32_t n, const term_t *var, const term_t *map);

/**
 * A copy of a model, without its nodes. Free it with `yices_free_model`.
 */
model_t *yices_model_clone(model_t *src);

/**
 * A copy of a model with only the values of these `n` uninterpreted terms, and of division by zero. Free it with
 * `yices_free_model`.
 */
model_t *yices_model_project(model_t *src, uint32_t n, const term_t *domain);

/**
 * Gives a value to a Boolean `var`. Here and below, `var` is an uninterpreted term without one.
 */
int32_t yices_model_set_bool(model_t *model, term_t var, int32_t val);

/**
 * Gives a value to an integer or a real.
 */
int32_t yices_model_set_int32(model_t *model, term_t var, int32_t val);

/**
 * Gives a value to an integer or a real.
 */
int32_t yices_model_set_int64(model_t *model, term_t var, int64_t val);

/**
 * Gives `var` the value `num / den`.
 */
int32_t yices_model_set_rational32(model_t *model, term_t var, int32_t num, uint32_t den);

/**
 * Gives `var` the value `num / den`.
 */
int32_t yices_model_set_rational64(model_t *model, term_t var, int64_t num, uint64_t den);

/**
 * Gives `var` the exact value of a double. Fails with TYPE_MISMATCH if that is not finite.
 */
int32_t yices_model_set_double(model_t *model, term_t var, double val);

/**
 * Like `yices_model_set_double`.
 */
int32_t yices_model_set_float(model_t *model, term_t var, float val);

/**
 * Gives a value to a bit-vector, cut or extended by its sign.
 */
int32_t yices_model_set_bv_int32(model_t *model, term_t var, int32_t val);

/**
 * Gives a value to a bit-vector, cut or extended by its sign.
 */
int32_t yices_model_set_bv_int64(model_t *model, term_t var, int64_t val);

/**
 * Gives a value to a bit-vector, cut or extended by zeros.
 */
int32_t yices_model_set_bv_uint32(model_t *model, term_t var, uint32_t val);

/**
 * Gives a value to a bit-vector, cut or extended by zeros.
 */
int32_t yices_model_set_bv_uint64(model_t *model, term_t var, uint64_t val);

/**
 * Gives a bit-vector of width `n` these bits, the lowest first.
 */
int32_t yices_model_set_bv_from_array(model_t *model, term_t var, uint32_t n, const int32_t *a);

/**
 * Gives a term of a scalar or uninterpreted type the element with this index.
 */
int32_t yices_model_set_scalar(model_t *model, term_t var, int32_t val);

/**
 * Gives `var` the value of a constant, or of a tuple of constants.
 */
int32_t yices_model_set_term(model_t *model, term_t var, term_t value);

/**
 * Gives `var` the value of a node of the same model.
 */
int32_t yices_model_set_yval(model_t *model, term_t var, const yval_t *yval);

/**
 * Gives `var` the tuple of `n` nodes of the same model.
 */
int32_t yices_model_set_tuple(model_t *model, term_t var, uint32_t n, const yval_t *elem);

/**
 * Gives `var` the function with these `n` mapping nodes and this default.
 */
int32_t yices_model_set_function(model_t *model, term_t var, uint32_t n, const yval_t *mappings, const yval_t *def);

/**
 * Writes a node for the tuple of `n` nodes. Here and below, a node that does not fit fails with TYPE_MISMATCH.
 */
int32_t yices_model_make_tuple(model_t *model, uint32_t n, const yval_t *elem, yval_t *tuple);

/**
 * Writes a node that maps the nodes `args` to `value`.
 */
int32_t yices_model_make_mapping(model_t *model,
                                 uint32_t arity,
                                 const yval_t *args,
                                 const yval_t *value,
                                 yval_t *mapping);

/**
 * Writes a node for the function with these `n` mapping nodes and this default.
 */
int32_t yices_model_make_function(model_t *model,
                                  type_t fun_type,
                                  uint32_t n,
                                  const yval_t *mappings,
                                  const yval_t *def,
                                  yval_t *fun);

/**
 * Writes a node of `dst` that has the value of a node of `src`.
 */
int32_t yices_model_export_value(model_t *src, model_t *dst, const yval_t *src_val, yval_t *dst_val);

/**
 * Writes the node of the function from reals to reals that gives `x / 0`.
 */
int32_t yices_model_get_zero_rdiv_function(model_t *model, yval_t *fun);

/**
 * Writes the node of the function from integers to integers that gives `div x 0`.
 */
int32_t yices_model_get_zero_idiv_function(model_t *model, yval_t *fun);

/**
 * Writes the node of the function from integers to integers that gives `mod x 0`.
 */
int32_t yices_model_get_zero_mod_function(model_t *model, yval_t *fun);

/**
 * Sets the function that gives `x / 0`, unless the model has one.
 */
int32_t yices_model_set_zero_rdiv_function(model_t *model, const yval_t *fun);

/**
 * Sets the function that gives `div x 0`, unless the model has one.
 */
int32_t yices_model_set_zero_idiv_function(model_t *model, const yval_t *fun);

/**
 * Sets the function that gives `mod x 0`, unless the model has one.
 */
int32_t yices_model_set_zero_mod_function(model_t *model, const yval_t *fun);

/**
 * A copy of the model of the last check, which must have been satisfiable. It is complete whatever `keep_subst` is.
 * Free it with `yices_free_model`.
 */
model_t *yices_get_model(context_t *ctx, int32_t keep_subst);

/**
 * Frees a model and its nodes.
 */
void yices_free_model(model_t *mdl);

/**
 * Fills an initialised vector with the uninterpreted terms that have a value. Any other evaluates to false, 0 or
 * the like.
 */
void yices_model_collect_defined_terms(model_t *mdl, term_vector_t *v);

/**
 * Writes 1 if the formula `t` holds, else 0.
 */
int32_t yices_get_bool_value(model_t *mdl, term_t t, int32_t *val);

/**
 * Writes the value of a number. Fails with EVAL_OVERFLOW if it is a fraction or does not fit, and with
 * EVAL_CONVERSION_FAILED if it is irrational.
 */
int32_t yices_get_int32_value(model_t *mdl, term_t t, int32_t *val);

/**
 * Like `yices_get_int32_value`.
 */
int32_t yices_get_int64_value(model_t *mdl, term_t t, int64_t *val);

/**
 * Writes the value of a number in lowest terms. Fails like `yices_get_int32_value`.
 */
int32_t yices_get_rational32_value(model_t *mdl, term_t t, int32_t *num, uint32_t *den);

/**
 * Like `yices_get_rational32_value`.
 */
int32_t yices_get_rational64_value(model_t *mdl, term_t t, int64_t *num, uint64_t *den);

/**
 * Writes the double that is nearest to the value of a number, which may be irrational.
 */
int32_t yices_get_double_value(model_t *mdl, term_t t, double *val);

/**
 * Writes the bits of a bit-vector, the lowest first. `val` needs room for its width.
 */
int32_t yices_get_bv_value(model_t *mdl, term_t t, int32_t *val);

/**
 * Writes the index of the value of a term of a scalar or uninterpreted type.
 */
int32_t yices_get_scalar_value(model_t *mdl, term_t t, int32_t *val);

/**
 * Writes the node for the value of a term of any type.
 */
int32_t yices_get_value(model_t *mdl, term_t t, yval_t *val);

/**
 * Returns 1 if `f` holds, 0 if not, and -1 on an error.
 */
int32_t yices_formula_true_in_model(model_t *mdl, term_t f);

/**
 * Returns 1 if all `n` formulas hold, 0 if not, and -1 on an error.
 */
int32_t yices_formulas_true_in_model(model_t *mdl, uint32_t n, const term_t *f);

/**
 * The value of `t` as a term; that of a function is updates of a constant lambda. Fails with
 * EVAL_CONVERSION_FAILED for an irrational number.
 */
term_t yices_get_value_as_term(model_t *mdl, term_t t);

/**
 * Sets each `b[i]` to `yices_get_value_as_term` of `a[i]`.
 */
int32_t yices_term_array_value(model_t *mdl, uint32_t n, const term_t *a, term_t *b);

/**
 * Makes `name` mean `tau`, hiding what it meant. The first name of a type is the one that is printed.
 */
int32_t yices_set_type_name(type_t tau, const char *name);

/**
 * Makes `name` mean `t`, hiding what it meant. The first name of a term is the one that is printed.
 */
int32_t yices_set_term_name(term_t t, const char *name);

/**
 * Gives `name` back the meaning that it had before, if any.
 */
void yices_remove_type_name(const char *name);

/**
 * Gives `name` back the meaning that it had before, if any.
 */
void yices_remove_term_name(const char *name);

/**
 * The type that `name` means, or NULL_TYPE without an error.
 */
type_t yices_get_type_by_name(const char *name);

/**
 * The term that `name` means, or NULL_TERM without an error.
 */
term_t yices_get_term_by_name(const char *name);

/**
 * Takes its first name from `tau`.
 */
int32_t yices_clear_type_name(type_t tau);

/**
 * Takes its first name from `t`.
 */
int32_t yices_clear_term_name(term_t t);

/**
 * The first name of `tau`, or NULL. The library owns it, until it is cleared or the type is freed.
 */
const char *yices_get_type_name(type_t tau);

/**
 * The first name of `t`, or NULL. The library owns it, until it is cleared or the term is freed.
 */
const char *yices_get_term_name(term_t t);

/**
 * Has the checks of `ctx` make a number or an unsigned bit-vector greatest, until the innermost scope closes.
 * Returns the place of this objective, from 0, or -1. A check then returns YICES_STATUS_SAT only for a proved
 * optimum; if it is stopped, `yices_get_model` gives the best model so far. The option "priority" ranks several
 * objectives.
 */
int32_t mcsat_maximize(context_t *ctx, term_t t);

/**
 * Like `mcsat_maximize`, for a term that is to be least.
 */
int32_t mcsat_minimize(context_t *ctx, term_t t);

/**
 * Wishes for the formula `f`, with a rational constant as its `weight`. The wishes of one `group`, which may be NULL,
 * are one objective: the least total weight of the false ones. Returns its place, as `mcsat_maximize` does.
 */
int32_t mcsat_assert_soft(context_t *ctx, term_t f, term_t weight, const char *group);

/**
 * The lower or the upper bound that the last check has shown for the optimum at `place`; after YICES_STATUS_SAT both
 * are the optimum. It is `*infinite` times infinity, plus a number, plus `*tiny` times an infinitesimal; both factors
 * are -1, 0 or 1. The number may be irrational, so it comes as the value of `x`, an uninterpreted real, in a new model.
 */
model_t *mcsat_get_bound(context_t *ctx, uint32_t place, int32_t is_upper, term_t x, int32_t *infinite, int32_t *tiny);

/**
 * Prints a type and a line break. Here and below, the text has at most `height` lines of about `width` columns,
 * and ends in "..." if it is cut; every line but the first is indented by `offset`.
 */
int32_t yices_pp_type(FILE *f, type_t tau, uint32_t width, uint32_t height, uint32_t offset);

/**
 * `yices_pp_type` for a file descriptor.
 */
int32_t yices_pp_type_fd(int fd, type_t tau, uint32_t width, uint32_t height, uint32_t offset);

/**
 * Prints a term.
 */
int32_t yices_pp_term(FILE *f, term_t t, uint32_t width, uint32_t height, uint32_t offset);

/**
 * `yices_pp_term` for a file descriptor.
 */
int32_t yices_pp_term_fd(int fd, term_t t, uint32_t width, uint32_t height, uint32_t offset);

/**
 * Prints `n` terms: side by side if `horiz` is not 0, else one below the other.
 */
int32_t yices_pp_term_array(FILE *f,
                            uint32_t n,
                            const term_t *a,
                            uint32_t width,
                            uint32_t height,
                            uint32_t offset,
                            int32_t horiz);

/**
 * `yices_pp_term_array` for a file descriptor.
 */
int32_t yices_pp_term_array_fd(int fd,
                               uint32_t n,
                               const term_t *a,
                               uint32_t width,
                               uint32_t height,
                               uint32_t offset,
                               int32_t horiz);

/**
 * Prints the values of the uninterpreted terms that have a name. An irrational number is shown to six places.
 */
void yices_print_model(FILE *f, model_t *mdl);

/**
 * `yices_print_model` for a file descriptor.
 */
int32_t yices_print_model_fd(int fd, model_t *mdl);

/**
 * `yices_print_model` within an area.
 */
int32_t yices_pp_model(FILE *f, model_t *mdl, uint32_t width, uint32_t height, uint32_t offset);

/**
 * `yices_pp_model` for a file descriptor.
 */
int32_t yices_pp_model_fd(int fd, model_t *mdl, uint32_t width, uint32_t height, uint32_t offset);

/**
 * Prints the values of `n` terms.
 */
int32_t yices_print_term_values(FILE *f, model_t *mdl, uint32_t n, const term_t *a);

/**
 * `yices_print_term_values` for a file descriptor.
 */
int32_t yices_print_term_values_fd(int fd, model_t *mdl, uint32_t n, const term_t *a);

/**
 * `yices_print_term_values` within an area.
 */
int32_t yices_pp_term_values(FILE *f,
                             model_t *mdl,
                             uint32_t n,
                             const term_t *a,
                             uint32_t width,
                             uint32_t height,
                             uint32_t offset);

/**
 * `yices_pp_term_values` for a file descriptor.
 */
int32_t yices_pp_term_values_fd(int fd,
                                model_t *mdl,
                                uint32_t n,
                                const term_t *a,
                                uint32_t width,
                                uint32_t height,
                                uint32_t offset);

/**
 * What `yices_pp_type` prints, without the last line break. Free it with `yices_free_string`.
 */
char *yices_type_to_string(type_t tau, uint32_t width, uint32_t height, uint32_t offset);

/**
 * What `yices_pp_term` prints, without the last line break. Free it with `yices_free_string`.
 */
char *yices_term_to_string(term_t t, uint32_t width, uint32_t height, uint32_t offset);

/**
 * What `yices_pp_model` prints, without the last line break. Free it with `yices_free_string`.
 */
char *yices_model_to_string(model_t *mdl, uint32_t width, uint32_t height, uint32_t offset);

/**
 * Fills an initialised vector with uninterpreted terms whose values in `mdl` fix that of `t`.
 */
int32_t yices_model_term_support(model_t *mdl, term_t t, term_vector_t *v);

/**
 * `yices_model_term_support` for `n` terms together.
 */
int32_t yices_model_term_array_support(model_t *mdl, uint32_t n, const term_t *a, term_vector_t *v);

/**
 * Fills an initialised vector with literals, free of `ite`, that hold in `mdl` and imply `t`. If `t` is false,
 * fails with EVAL_NO_IMPLICANT.
 */
int32_t yices_implicant_for_formula(model_t *mdl, term_t t, term_vector_t *v);

/**
 * `yices_implicant_for_formula` for the conjunction of `n` formulas.
 */
int32_t yices_implicant_for_formulas(model_t *mdl, uint32_t n, const term_t *a, term_vector_t *v);

/**
 * Fills an initialised vector with up to `max_cubes` implicants, or all for 0, with NULL_TERM between each two.
 * Returns their number.
 */
int32_t yices_implicant_cubes_for_formula(model_t *mdl, term_t t, uint32_t max_cubes, term_vector_t *v);

/**
 * `yices_implicant_cubes_for_formula` for the conjunction of `n` formulas.
 */
int32_t yices_implicant_cubes_for_formulas(model_t *mdl,
                                           uint32_t n,
                                           const term_t *a,
                                           uint32_t max_cubes,
                                           term_vector_t *v);

/**
 * Fills an initialised vector with formulas, free of the uninterpreted terms `elim`, that hold in `mdl` and imply
 * that some values of `elim` satisfy `t`, which must hold in `mdl`.
 */
int32_t yices_generalize_model(model_t *mdl,
                               term_t t,
                               uint32_t nelims,
                               const term_t *elim,
                               yices_gen_mode_t mode,
                               term_vector_t *v);

/**
 * `yices_generalize_model` for the conjunction of `n` formulas.
 */
int32_t yices_generalize_model_array(model_t *mdl,
                                     uint32_t n,
                                     const term_t *a,
                                     uint32_t nelims,
                                     const term_t *elim,
                                     yices_gen_mode_t mode,
                                     term_vector_t *v);

/**
 * `yices_generalize_model`, where YICES_GEN_BY_PROJ_WIDE projects at most `cube_budget` implicants; 0 means 64.
 */
int32_t yices_generalize_model_with_budget(model_t *mdl,
                                           term_t t,
                                           uint32_t nelims,
                                           const term_t *elim,
                                           yices_gen_mode_t mode,
                                           uint32_t cube_budget,
                                           term_vector_t *v);

/**
 * `yices_generalize_model_with_budget` for the conjunction of `n` formulas.
 */
int32_t yices_generalize_model_array_with_budget(model_t *mdl,
                                                 uint32_t n,
                                                 const term_t *a,
                                                 uint32_t nelims,
                                                 const term_t *elim,
                                                 yices_gen_mode_t mode,
                                                 uint32_t cube_budget,
                                                 term_vector_t *v);

/**
 * The formula true.
 */
term_t yices_true(void);

/**
 * The formula false.
 */
term_t yices_false(void);

/**
 * The element with this index, from 0, of a scalar or uninterpreted type. Different indices are different
 * elements.
 */
term_t yices_constant(type_t tau, int32_t index);

/**
 * A new unknown: a constant, an array or a function, to which a model gives a value.
 */
term_t yices_new_uninterpreted_term(type_t tau);

/**
 * A new variable, for a binder or a substitution.
 */
term_t yices_new_variable(type_t tau);

/**
 * `fun` at `n` arguments. A lambda is reduced at once.
 */
term_t yices_application(term_t fun, uint32_t n, const term_t *arg);

/**
 * `fun` at one argument.
 */
term_t yices_application1(term_t fun, term_t arg1);

/**
 * `fun` at two arguments.
 */
term_t yices_application2(term_t fun, term_t arg1, term_t arg2);

/**
 * `fun` at three arguments.
 */
term_t yices_application3(term_t fun, term_t arg1, term_t arg2, term_t arg3);

/**
 * The function that is `new_v` at these `n` arguments, and `fun` elsewhere.
 */
term_t yices_update(term_t fun, uint32_t n, const term_t *arg, term_t new_v);

/**
 * `yices_update` at one argument.
 */
term_t yices_update1(term_t fun, term_t arg1, term_t new_v);

/**
 * `yices_update` at two arguments.
 */
term_t yices_update2(term_t fun, term_t arg1, term_t arg2, term_t new_v);

/**
 * `yices_update` at three arguments.
 */
term_t yices_update3(term_t fun, term_t arg1, term_t arg2, term_t arg3, term_t new_v);

/**
 * If, then, else. The branches need compatible types.
 */
term_t yices_ite(term_t cond, term_t then_term, term_t else_term);

/**
 * Equality of two terms of compatible types.
 */
term_t yices_eq(term_t left, term_t right);

/**
 * The negation of `yices_eq`.
 */
term_t yices_neq(term_t left, term_t right);

/**
 * That no two of `n` terms, at least 1, are equal. The array is not changed.
 */
term_t yices_distinct(uint32_t n, term_t *arg);

/**
 * Negation.
 */
term_t yices_not(term_t arg);

/**
 * Disjunction; false for no formulas. The array is not changed.
 */
term_t yices_or(uint32_t n, term_t *arg);

/**
 * Conjunction; true for no formulas. The array is not changed.
 */
term_t yices_and(uint32_t n, term_t *arg);

/**
 * That an odd number of the formulas hold. The array is not changed.
 */
term_t yices_xor(uint32_t n, term_t *arg);

/**
 * Disjunction of two formulas.
 */
term_t yices_or2(term_t t1, term_t t2);

/**
 * Conjunction of two formulas.
 */
term_t yices_and2(term_t t1, term_t t2);

/**
 * Exclusive or of two formulas.
 */
term_t yices_xor2(term_t t1, term_t t2);

/**
 * Disjunction of three formulas.
 */
term_t yices_or3(term_t t1, term_t t2, term_t t3);

/**
 * Conjunction of three formulas.
 */
term_t yices_and3(term_t t1, term_t t2, term_t t3);

/**
 * Exclusive or of three formulas.
 */
term_t yices_xor3(term_t t1, term_t t2, term_t t3);

/**
 * Equivalence.
 */
term_t yices_iff(term_t left, term_t right);

/**
 * Implication.
 */
term_t yices_implies(term_t left, term_t right);

/**
 * The tuple of `n` terms, at least 1.
 */
term_t yices_tuple(uint32_t n, const term_t *arg);

/**
 * The tuple of two terms.
 */
term_t yices_pair(term_t arg1, term_t arg2);

/**
 * The tuple of three terms.
 */
term_t yices_triple(term_t arg1, term_t arg2, term_t arg3);

/**
 * A component of a tuple, counted from 1.
 */
term_t yices_select(uint32_t index, term_t tuple);

/**
 * `tuple` with `new_v` as the component `index`, counted from 1.
 */
term_t yices_tuple_update(term_t tuple, uint32_t index, term_t new_v);

/**
 * A universal formula over `n` different variables.
 */
term_t yices_forall(uint32_t n, term_t *var, term_t body);

/**
 * An existential formula over `n` different variables.
 */
term_t yices_exists(uint32_t n, term_t *var, term_t body);

/**
 * A function of `n` different variables. If `body` uses none of them, it is a constant array; any other lambda
 * must be applied before it is asserted.
 */
term_t yices_lambda(uint32_t n, const term_t *var, term_t body);

/**
 * Reads a term in the syntax of Yices, over the named terms. An error has a line and a column.
 */
term_t yices_parse_term(const char *s);

/**
 * `t` with each variable or uninterpreted term `var[i]` replaced by `map[i]`, all at once. Of two pairs for one term
 * the later counts.
 */
term_t yices_subst_term(uint32_t n, const term_t *var, const term_t *map, term_t t);

/**
 * `yices_subst_term` on each of the `m` terms of `t`, in place.
 */
int32_t yices_subst_term_array(uint32_t n, const term_t *var, const term_t *map, uint32_t m, term_t *t);

/**
 * The Booleans.
 */
type_t yices_bool_type(void);

/**
 * The integers, a subtype of the reals.
 */
type_t yices_int_type(void);

/**
 * The reals.
 */
type_t yices_real_type(void);

/**
 * Bit-vectors of 1 to YICES_MAX_BVSIZE bits.
 */
type_t yices_bv_type(uint32_t size);

/**
 * A new enumeration of `card` elements, at least 1.
 */
type_t yices_new_scalar_type(uint32_t card);

/**
 * A new type, with as many elements as a model needs.
 */
type_t yices_new_uninterpreted_type(void);

/**
 * Tuples of `n` components, at least 1. Types nest at most 64 deep.
 */
type_t yices_tuple_type(uint32_t n, const type_t *tau);

/**
 * Tuples of one component.
 */
type_t yices_tuple_type1(type_t tau1);

/**
 * Pairs.
 */
type_t yices_tuple_type2(type_t tau1, type_t tau2);

/**
 * Triples.
 */
type_t yices_tuple_type3(type_t tau1, type_t tau2, type_t tau3);

/**
 * Functions, or arrays, of `n` arguments, at least 1.
 */
type_t yices_function_type(uint32_t n, const type_t *dom, type_t range);

/**
 * Functions of one argument.
 */
type_t yices_function_type1(type_t tau1, type_t range);

/**
 * Functions of two arguments.
 */
type_t yices_function_type2(type_t tau1, type_t tau2, type_t range);

/**
 * Functions of three arguments.
 */
type_t yices_function_type3(type_t tau1, type_t tau2, type_t tau3, type_t range);

/**
 * The type variable with this number, for the body of a macro.
 */
type_t yices_type_variable(uint32_t id);

/**
 * Declares a family of uninterpreted types with 1 to 128 parameters, and returns its macro id.
 */
int32_t yices_type_constructor(const char *name, uint32_t n);

/**
 * Defines `name` as `body` over 1 to 128 different type variables, and returns its macro id.
 */
int32_t yices_type_macro(const char *name, uint32_t n, type_t *vars, type_t body);

/**
 * The type that a macro or a constructor gives for these arguments.
 */
type_t yices_instance_type(int32_t cid, uint32_t n, type_t *tau);

/**
 * The id of the macro or constructor with this name, or -1.
 */
int32_t yices_get_macro_by_name(const char *name);

/**
 * Gives `name` back the meaning that it had before its last macro.
 */
void yices_remove_type_macro_name(const char *name);

/**
 * Deletes a macro or a constructor. Its instances stay valid.
 */
void yices_delete_type_macro(int32_t id);

/**
 * Reads a type in the syntax of Yices. An error has a line and a column.
 */
type_t yices_parse_type(const char *s);

/**
 * Whether `tau` is the Booleans.
 */
int32_t yices_type_is_bool(type_t tau);

/**
 * Whether `tau` is the integers.
 */
int32_t yices_type_is_int(type_t tau);

/**
 * Whether `tau` is the reals.
 */
int32_t yices_type_is_real(type_t tau);

/**
 * Whether `tau` is the integers or the reals.
 */
int32_t yices_type_is_arithmetic(type_t tau);

/**
 * Whether `tau` is a bit-vector type.
 */
int32_t yices_type_is_bitvector(type_t tau);

/**
 * Whether `tau` is a tuple type.
 */
int32_t yices_type_is_tuple(type_t tau);

/**
 * Whether `tau` is a function type.
 */
int32_t yices_type_is_function(type_t tau);

/**
 * Whether `tau` is an enumeration.
 */
int32_t yices_type_is_scalar(type_t tau);

/**
 * Whether `tau` came from `yices_new_uninterpreted_type`.
 */
int32_t yices_type_is_uninterpreted(type_t tau);

/**
 * Whether every element of `tau` is one of `sigma`.
 */
int32_t yices_test_subtype(type_t tau, type_t sigma);

/**
 * Whether the two have a common supertype, so that their terms can be compared.
 */
int32_t yices_compatible_types(type_t tau, type_t sigma);

/**
 * The width of a bit-vector type.
 */
uint32_t yices_bvtype_size(type_t tau);

/**
 * The number of elements of an enumeration.
 */
uint32_t yices_scalar_type_card(type_t tau);

/**
 * The number of components of a tuple type; of a function type, the arity plus 1; else 0.
 */
int32_t yices_type_num_children(type_t tau);

/**
 * Child `i`, from 0. The range of a function type is its last child.
 */
type_t yices_type_child(type_t tau, int32_t i);

/**
 * Fills an initialised vector with the children of `tau`.
 */
int32_t yices_type_children(type_t tau, type_vector_t *v);

/**
 * Whether the node is an integer that fits an int32_t.
 */
int32_t yices_val_is_int32(model_t *mdl, const yval_t *v);

/**
 * Whether the node is an integer that fits an int64_t.
 */
int32_t yices_val_is_int64(model_t *mdl, const yval_t *v);

/**
 * Whether the node is a fraction of an int32_t and a uint32_t.
 */
int32_t yices_val_is_rational32(model_t *mdl, const yval_t *v);

/**
 * Whether the node is a fraction of an int64_t and a uint64_t.
 */
int32_t yices_val_is_rational64(model_t *mdl, const yval_t *v);

/**
 * Whether the node is an integer.
 */
int32_t yices_val_is_integer(model_t *mdl, const yval_t *v);

/**
 * The width of a bit-vector node, else 0.
 */
uint32_t yices_val_bitsize(model_t *mdl, const yval_t *v);

/**
 * The number of components of a tuple node, else 0.
 */
uint32_t yices_val_tuple_arity(model_t *mdl, const yval_t *v);

/**
 * The number of arguments of a function node, else 0.
 */
uint32_t yices_val_function_arity(model_t *mdl, const yval_t *v);

/**
 * The number of arguments of a mapping node, else 0.
 */
uint32_t yices_val_mapping_arity(model_t *mdl, const yval_t *v);

/**
 * The type of a function node.
 */
type_t yices_val_function_type(model_t *mdl, const yval_t *v);

/**
 * Writes 1 or 0 for a Boolean node. Here and below, a node of another kind fails with YVAL_INVALID_OP.
 */
int32_t yices_val_get_bool(model_t *mdl, const yval_t *v, int32_t *val);

/**
 * Writes a rational node. Fails with YVAL_OVERFLOW if it is a fraction or does not fit.
 */
int32_t yices_val_get_int32(model_t *mdl, const yval_t *v, int32_t *val);

/**
 * Like `yices_val_get_int32`.
 */
int32_t yices_val_get_int64(model_t *mdl, const yval_t *v, int64_t *val);

/**
 * Writes a rational node in lowest terms. Fails with YVAL_OVERFLOW if it does not fit.
 */
int32_t yices_val_get_rational32(model_t *mdl, const yval_t *v, int32_t *num, uint32_t *den);

/**
 * Like `yices_val_get_rational32`.
 */
int32_t yices_val_get_rational64(model_t *mdl, const yval_t *v, int64_t *num, uint64_t *den);

/**
 * Writes the double that is nearest to a rational or algebraic node.
 */
int32_t yices_val_get_double(model_t *mdl, const yval_t *v, double *val);

/**
 * Writes the bits of a bit-vector node, the lowest first. `val` needs room for its width.
 */
int32_t yices_val_get_bv(model_t *mdl, const yval_t *v, int32_t *val);

/**
 * Writes the index and the type of a scalar node.
 */
int32_t yices_val_get_scalar(model_t *mdl, const yval_t *v, int32_t *val, type_t *tau);

/**
 * Writes the components of a tuple node. `child` needs room for its arity.
 */
int32_t yices_val_expand_tuple(model_t *mdl, const yval_t *v, yval_t *child);

/**
 * Writes the default of a function node, and fills an initialised vector with a mapping for each point where it is
 * something else.
 */
int32_t yices_val_expand_function(model_t *mdl, const yval_t *f, yval_t *def, yval_vector_t *v);

/**
 * Writes the arguments and the result of a mapping node. `tup` needs room for its arity.
 */
int32_t yices_val_expand_mapping(model_t *mdl, const yval_t *m, yval_t *tup, yval_t *val);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MCSAT_H */
