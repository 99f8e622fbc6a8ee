//! Terms over bit-vectors.

use super::*;
use mcsat_core::yices::Shift;

exports! {
    /// `x` in `n` bits, cut or extended by zeros.
    fn yices_bvconst_uint32(n: u32, x: u32) -> term_t = build_constant(|| numbers::vector(n, x));
    /// `x` in `n` bits, cut or extended by zeros.
    fn yices_bvconst_uint64(n: u32, x: u64) -> term_t = build_constant(|| numbers::vector(n, x));
    /// `x` in `n` bits, cut or extended by its sign.
    fn yices_bvconst_int32(n: u32, x: i32) -> term_t = build_constant(|| numbers::vector(n, x));
    /// `x` in `n` bits, cut or extended by its sign.
    fn yices_bvconst_int64(n: u32, x: i64) -> term_t = build_constant(|| numbers::vector(n, x));
    /// 0 in `n` bits.
    fn yices_bvconst_zero(n: u32) -> term_t = build_constant(|| numbers::vector(n, 0));
    /// 1 in `n` bits.
    fn yices_bvconst_one(n: u32) -> term_t = build_constant(|| numbers::vector(n, 1));
    /// `n` bits that are all 1.
    fn yices_bvconst_minus_one(n: u32) -> term_t = build_constant(|| numbers::vector(n, -1));
    /// The constant whose bit `i` is whether `a[i]` is not 0. Bit 0 is the lowest.
    fn yices_bvconst_from_array(n: u32, a: *const i32) -> term_t =
        build_constant(|| numbers::from_bits(array(a, bit_width(n)?)?));
    /// The constant for a text of binary digits, the highest first.
    fn yices_parse_bvbin(s: *const c_char) -> term_t = parse_constant(Notation::Binary, s);
    /// The constant for a text of hexadecimal digits, with four bits for each.
    fn yices_parse_bvhex(s: *const c_char) -> term_t = parse_constant(Notation::Hexadecimal, s);
    /// `t1 + t2`. Here and below, the arguments have one width and the result wraps around.
    fn yices_bvadd(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Add, [t1, t2]);
    /// `t1 - t2`.
    fn yices_bvsub(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Sub, [t1, t2]);
    /// `-t1`.
    fn yices_bvneg(t1: term_t) -> term_t = apply(BvOp::Neg, [t1]);
    /// `t1 * t2`.
    fn yices_bvmul(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Mul, [t1, t2]);
    /// `t1 * t1`.
    fn yices_bvsquare(t1: term_t) -> term_t = apply(BvOp::Mul, [t1, t1]);
    /// `t1` to the power `d`.
    fn yices_bvpower(t1: term_t, d: u32) -> term_t = apply_to(VECTORS, Op::Pow(d), [t1]);
    /// The unsigned quotient; all ones if `t2` is 0.
    fn yices_bvdiv(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Udiv, [t1, t2]);
    /// The unsigned remainder; `t1` if `t2` is 0.
    fn yices_bvrem(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Urem, [t1, t2]);
    /// The signed quotient, rounded towards 0, as `bvsdiv` in SMT-LIB.
    fn yices_bvsdiv(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Sdiv, [t1, t2]);
    /// The signed remainder with the sign of `t1`.
    fn yices_bvsrem(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Srem, [t1, t2]);
    /// The signed remainder with the sign of `t2`.
    fn yices_bvsmod(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Smod, [t1, t2]);
    /// Each bit negated.
    fn yices_bvnot(t1: term_t) -> term_t = apply(BvOp::Not, [t1]);
    /// The negated bitwise and.
    fn yices_bvnand(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Nand, [t1, t2]);
    /// The negated bitwise or.
    fn yices_bvnor(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Nor, [t1, t2]);
    /// The negated bitwise exclusive or.
    fn yices_bvxnor(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Xnor, [t1, t2]);
    /// `t1` shifted left by the value of `t2`.
    fn yices_bvshl(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Shl, [t1, t2]);
    /// `t1` shifted right by the value of `t2`, filled with zeros.
    fn yices_bvlshr(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Lshr, [t1, t2]);
    /// `t1` shifted right by the value of `t2`, filled with its sign.
    fn yices_bvashr(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Ashr, [t1, t2]);
    /// The bitwise and of `n` terms, at least 1.
    fn yices_bvand(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::And, n, t);
    /// The bitwise or of `n` terms, at least 1.
    fn yices_bvor(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::Or, n, t);
    /// The bitwise exclusive or of `n` terms, at least 1.
    fn yices_bvxor(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::Xor, n, t);
    /// The sum of `n` terms, at least 1.
    fn yices_bvsum(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::Add, n, t);
    /// The product of `n` terms, at least 1.
    fn yices_bvproduct(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::Mul, n, t);
    /// The bitwise and of two terms.
    fn yices_bvand2(t1: term_t, t2: term_t) -> term_t = apply(BvOp::And, [t1, t2]);
    /// The bitwise or of two terms.
    fn yices_bvor2(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Or, [t1, t2]);
    /// The bitwise exclusive or of two terms.
    fn yices_bvxor2(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Xor, [t1, t2]);
    /// The bitwise and of three terms.
    fn yices_bvand3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(BvOp::And, [t1, t2, t3]);
    /// The bitwise or of three terms.
    fn yices_bvor3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(BvOp::Or, [t1, t2, t3]);
    /// The bitwise exclusive or of three terms.
    fn yices_bvxor3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(BvOp::Xor, [t1, t2, t3]);
    /// `t` shifted left by `n`, at most its width, and filled with zeros.
    fn yices_shift_left0(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::Left(false), n), [t]);
    /// `t` shifted left by `n`, at most its width, and filled with ones.
    fn yices_shift_left1(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::Left(true), n), [t]);
    /// `t` shifted right by `n`, at most its width, and filled with zeros.
    fn yices_shift_right0(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::Right(false), n), [t]);
    /// `t` shifted right by `n`, at most its width, and filled with ones.
    fn yices_shift_right1(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::Right(true), n), [t]);
    /// `t` shifted right by `n`, at most its width, and filled with its sign.
    fn yices_ashift_right(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::Arithmetic, n), [t]);
    /// `t` rotated left by `n`, at most its width.
    fn yices_rotate_left(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::RotateLeft, n), [t]);
    /// `t` rotated right by `n`, at most its width.
    fn yices_rotate_right(t: term_t, n: u32) -> term_t = apply(Function::Shift(Shift::RotateRight, n), [t]);
    /// The bits of `t` from `i` up to and including `j`.
    fn yices_bvextract(t: term_t, i: u32, j: u32) -> term_t = apply(BvOp::Extract { high: j, low: i }, [t]);
    /// `t1` as the high bits, and `t2` as the low ones.
    fn yices_bvconcat2(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Concat, [t1, t2]);
    /// `n` terms side by side, at least 1, the highest first.
    fn yices_bvconcat(n: u32, t: *const term_t) -> term_t = apply_list(BvOp::Concat, n, t);
    /// `n` copies of `t` side by side, at least 1.
    fn yices_bvrepeat(t: term_t, n: u32) -> term_t = apply(BvOp::Repeat(n), [t]);
    /// `t` below `n` copies of its sign.
    fn yices_sign_extend(t: term_t, n: u32) -> term_t = apply(BvOp::SignExtend(n), [t]);
    /// `t` below `n` zeros.
    fn yices_zero_extend(t: term_t, n: u32) -> term_t = apply(BvOp::ZeroExtend(n), [t]);
    /// One bit: whether all bits of `t` are 1.
    fn yices_redand(t: term_t) -> term_t = apply(Function::AllBits, [t]);
    /// One bit: whether some bit of `t` is 1.
    fn yices_redor(t: term_t) -> term_t = apply(Function::AnyBit, [t]);
    /// One bit: whether the two are equal.
    fn yices_redcomp(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Comp, [t1, t2]);
    /// The bit-vector whose bit `i` is the formula `arg[i]`.
    fn yices_bvarray(n: u32, arg: *const term_t) -> term_t =
        build([], |table, []| table.make(Function::FromBits, &table.all(array(arg, bit_width(n)?)?)?));
    /// The formula that bit `i` of `t` is 1.
    fn yices_bitextract(t: term_t, i: u32) -> term_t = apply(Function::Bit(i), [t]);
    /// `t1 == t2`.
    fn yices_bveq_atom(t1: term_t, t2: term_t) -> term_t = apply_to(VECTORS, Op::Eq, [t1, t2]);
    /// `t1 != t2`.
    fn yices_bvneq_atom(t1: term_t, t2: term_t) -> term_t = apply_to(VECTORS, Op::Distinct, [t1, t2]);
    /// `t1 >= t2`, unsigned.
    fn yices_bvge_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Uge, [t1, t2]);
    /// `t1 > t2`, unsigned.
    fn yices_bvgt_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Ugt, [t1, t2]);
    /// `t1 <= t2`, unsigned.
    fn yices_bvle_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Ule, [t1, t2]);
    /// `t1 < t2`, unsigned.
    fn yices_bvlt_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Ult, [t1, t2]);
    /// `t1 >= t2`, signed.
    fn yices_bvsge_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Sge, [t1, t2]);
    /// `t1 > t2`, signed.
    fn yices_bvsgt_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Sgt, [t1, t2]);
    /// `t1 <= t2`, signed.
    fn yices_bvsle_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Sle, [t1, t2]);
    /// `t1 < t2`, signed.
    fn yices_bvslt_atom(t1: term_t, t2: term_t) -> term_t = apply(BvOp::Slt, [t1, t2]);
}
