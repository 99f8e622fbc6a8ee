"""Builds a term again from the parts that inspection shows, in the numbering of Yices 2.6."""

import ctypes

GMP = ctypes.CDLL("libgmp.so.10")
ATOMIC, ITE, APPLICATION, UPDATE, SELECT, BIT, BV_SUM, SUM, PRODUCT = range(6), 6, 7, 8, 38, 39, 40, 41, 42
LISTS = {9: "tuple", 11: "distinct", 15: "or_", 16: "xor", 17: "bvarray"}
FROM_18 = (
    "bvdiv bvrem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvge_atom bvsge_atom arith_geq_atom root abs ceil floor "
    "division idiv imod is_int_atom divides_atom"
)
FIXED = {ITE: "ite", 10: "eq", 14: "not_"} | dict(enumerate(FROM_18.split(), start=18))


def rebuilt(ours, term, known):
    if term not in known:
        known[term] = from_parts(ours, term, lambda part: rebuilt(ours, part, known))
    return known[term]


def from_parts(ours, term, again):
    kind, count = ours.term_constructor(term), ours.term_num_children(term)
    if kind in ATOMIC:
        return term
    if kind in (SELECT, BIT):
        index, whole = ours.proj_index(term), again(ours.proj_arg(term))
        return ours.select(index, whole) if kind == SELECT else ours.bitextract(whole, index)
    if kind in (SUM, BV_SUM, PRODUCT):
        parts = [component(ours, term, kind, index, again) for index in range(count)]
        prefix = "bv" if ours.term_is_bitvector(term) else ""
        return getattr(ours, prefix + ("product" if kind == PRODUCT else "sum"))(count, parts)
    children = [again(child) for child in ours.listed("term_children", term)]
    if kind == APPLICATION:
        return ours.application(children[0], count - 1, children[1:])
    if kind == UPDATE:
        return ours.update(children[0], count - 2, children[1:-1], children[-1])
    return getattr(ours, LISTS[kind])(count, children) if kind in LISTS else getattr(ours, FIXED[kind])(*children)


def component(ours, term, kind, index, again):
    part = ctypes.c_int32()
    if kind == PRODUCT:
        exponent = ctypes.c_uint32()
        ours.product_component(term, index, ctypes.byref(part), ctypes.byref(exponent))
        return (ours.bvpower if ours.term_is_bitvector(term) else ours.power)(again(part.value), exponent.value)
    if kind == BV_SUM:
        bits = (ctypes.c_int32 * ours.term_bitsize(term))()
        ours.bvsum_component(term, index, bits, ctypes.byref(part))
        factor, times = ours.bvconst_from_array(len(bits), bits), ours.bvmul
    else:
        number = (ctypes.c_void_p * 4)()
        GMP["__gmpq_init"](number)
        ours.sum_component(term, index, number, ctypes.byref(part))
        factor, times = ours.mpq(number), ours.mul
        GMP["__gmpq_clear"](number)
    return factor if part.value == -1 else times(factor, again(part.value))
