//! The types and the parts of terms.

use std::sync::Arc;

use mcsat_core::yices::View;

use super::*;

fn test_sort(t: term_t, test: impl FnOnce(&Sort) -> bool) -> i32 {
    ask(|library| Ok(test(library.terms.sort(library.terms.get(t)?))))
}

fn view(library: &mut Library, t: term_t) -> Result<Arc<View>> {
    Ok(library.terms.view(library.terms.get(t)?)?)
}

fn test_view(t: term_t, test: impl FnOnce(&View) -> bool) -> i32 {
    ask(|library| Ok(test(&*view(library, t)?)))
}

fn kind(library: &mut Library, t: term_t) -> Result<term_constructor_t> {
    let (view, term) = (view(library, t)?, library.terms.get(t)?);
    Ok(kind_of(&view, library.terms.store().op(term), library.terms.sort(term)).ok_or(INVALID_TERM_OP)?)
}

/// The index and the argument, if this is a component of a tuple or a bit.
fn projection(view: &View) -> Option<(u32, Term)> {
    match view {
        View::Composite(Function::Op(Op::Component(place)), args) => Some((place + 1, args[0])),
        View::Composite(Function::Bit(index), args) => Some((*index, args[0])),
        _ => None,
    }
}

fn children(view: &View) -> Result<&[Term]> {
    match view {
        View::Composite(_, children) if projection(view).is_none() => Ok(children),
        _ => Err(INVALID_TERM_OP.into()),
    }
}

/// What `pick` finds in the value of a constant.
pub(super) fn constant<'a, T>(library: &'a Library, t: term_t, pick: impl FnOnce(&'a Value) -> Option<T>) -> Result<T> {
    Ok(library.terms.store().value(library.terms.get(t)?).and_then(pick).ok_or(INVALID_TERM_OP)?)
}

pub(super) fn element_index(value: &Value) -> Option<i32> {
    if let Value::Element(index) = *value { index.try_into().ok() } else { None }
}

/// Has `store` write the coefficient of a summand, and writes its term.
pub(super) unsafe fn summand(
    wanted: term_constructor_t,
    t: term_t,
    i: i32,
    term: *mut term_t,
    store: impl FnOnce(&Value) -> Option<Result<()>>,
) -> i32 {
    act(|library| {
        require!(kind(library, t)? == wanted, INVALID_TERM_OP);
        let View::Sum(summands) = &*view(library, t)? else { return Err(INVALID_TERM_OP.into()) };
        let (factor, product) = summands.get(i as usize).ok_or(INVALID_TERM_OP)?;
        present(term)?;
        store(factor).ok_or(INVALID_TERM_OP)??;
        write(term, product.map_or(NULL_TERM, handle))
    })
}

exports! {
    /// The type of `t`.
    fn yices_type_of_term(t: term_t) -> type_t =
        call(NULL_TYPE, |library| library.terms.get(t).map(|term| library.types.handle(library.terms.sort(term))));
    /// Whether `t` is a formula.
    fn yices_term_is_bool(t: term_t) -> i32 = test_sort(t, |sort| *sort == Sort::Bool);
    /// Whether the type of `t` is the integers.
    fn yices_term_is_int(t: term_t) -> i32 = test_sort(t, |sort| *sort == Sort::Int);
    /// Whether the type of `t` is the reals.
    fn yices_term_is_real(t: term_t) -> i32 = test_sort(t, |sort| *sort == Sort::Real);
    /// Whether `t` is an integer or a real.
    fn yices_term_is_arithmetic(t: term_t) -> i32 = test_sort(t, Sort::is_numeric);
    /// Whether `t` is a bit-vector.
    fn yices_term_is_bitvector(t: term_t) -> i32 = test_sort(t, |sort| sort.width().is_some());
    /// Whether `t` is a tuple.
    fn yices_term_is_tuple(t: term_t) -> i32 = test_sort(t, |sort| matches!(sort, Sort::Tuple(_)));
    /// Whether `t` is a function or an array.
    fn yices_term_is_function(t: term_t) -> i32 = test_sort(t, |sort| sort.as_function().is_some());
    /// Whether the type of `t` is scalar or uninterpreted.
    fn yices_term_is_scalar(t: term_t) -> i32 =
        test_sort(t, |sort| matches!(sort, Sort::Scalar(..) | Sort::Declared(_)));
    /// The width of a bit-vector.
    fn yices_term_bitsize(t: term_t) -> u32 = call(0, |library| library.terms.width(library.terms.get(t)?));
    /// Whether `t` has no free variable. Uninterpreted terms are not variables.
    fn yices_term_is_ground(t: term_t) -> i32 =
        ask(|library| Ok(library.terms.store().are_closed(&[library.terms.get(t)?])));
    /// Whether `t` is a constant, a variable or an uninterpreted term.
    fn yices_term_is_atomic(t: term_t) -> i32 = test_view(t, |view| matches!(view, View::Atomic));
    /// Whether `t` is an operator with a list of children.
    fn yices_term_is_composite(t: term_t) -> i32 = test_view(t, |view| children(view).is_ok());
    /// Whether `t` is a component of a tuple or a bit of a bit-vector.
    fn yices_term_is_projection(t: term_t) -> i32 = test_view(t, |view| projection(view).is_some());
    /// Whether `t` is a sum of numbers.
    fn yices_term_is_sum(t: term_t) -> i32 = ask(|library| Ok(kind(library, t)? == YICES_ARITH_SUM));
    /// Whether `t` is a sum of bit-vectors.
    fn yices_term_is_bvsum(t: term_t) -> i32 = ask(|library| Ok(kind(library, t)? == YICES_BV_SUM));
    /// Whether `t` is a product of powers.
    fn yices_term_is_product(t: term_t) -> i32 = test_view(t, |view| matches!(view, View::Product(_)));
    /// The kind of `t` in the normal forms of Yices: `and` is a negated `or`, arithmetic is sums of products of powers,
    /// and a bitwise operator is an array of bits.
    fn yices_term_constructor(t: term_t) -> term_constructor_t =
        call(YICES_CONSTRUCTOR_ERROR, |library| kind(library, t));
}

/// The number of children, summands or factors; 1 for a projection.
#[unsafe(no_mangle)]
pub extern "C" fn yices_term_num_children(t: term_t) -> i32 {
    call(-1, |library| match &*view(library, t)? {
        View::Composite(_, children) => Ok(children.len() as i32),
        View::Sum(summands) => Ok(summands.len() as i32),
        View::Product(factors) => Ok(factors.len() as i32),
        _ => Ok(0),
    })
}

exports! {
    /// Child `i`, from 0, of a composite term.
    fn yices_term_child(t: term_t, i: i32) -> term_t =
        build([t], |table, [term]| Ok(*children(&*table.view(term)?)?.get(i as usize).ok_or(INVALID_TERM_OP)?));
    /// Fills an initialised vector with the children of a composite term.
    fn yices_term_children(t: term_t, v: *mut term_vector_t) -> i32 =
        act(|library| fill_terms(v, children(&*view(library, t)?)?));
    /// The index of a projection: from 1 in a tuple, from 0 in a bit-vector.
    fn yices_proj_index(t: term_t) -> i32 =
        call(-1, |library| Ok(projection(&*view(library, t)?).ok_or(INVALID_TERM_OP)?.0 as i32));
    /// The tuple or bit-vector of a projection.
    fn yices_proj_arg(t: term_t) -> term_t =
        build([t], |table, [term]| Ok(projection(&*table.view(term)?).ok_or(INVALID_TERM_OP)?.1));
    /// Writes 1 for the constant true, and 0 for false.
    fn yices_bool_const_value(t: term_t, val: *mut i32) -> i32 =
        act(|library| write(val, constant(library, t, Value::as_bool)?.into()));
    /// Writes the bits of a constant, the lowest first. `val` needs room for its width.
    fn yices_bv_const_value(t: term_t, val: *mut i32) -> i32 =
        act(|library| write_all(val, constant(library, t, numbers::to_bits)?));
    /// Writes the index of a constant of a scalar or uninterpreted type.
    fn yices_scalar_const_value(t: term_t, val: *mut i32) -> i32 =
        act(|library| write(val, constant(library, t, element_index)?));
    /// Writes summand `i` of a sum of bit-vectors: the bits of its coefficient, and its term or NULL_TERM.
    fn yices_bvsum_component(t: term_t, i: i32, val: *mut i32, term: *mut term_t) -> i32 =
        summand(YICES_BV_SUM, t, i, term, |factor| Some(write_all(val, numbers::to_bits(factor)?)));
}

/// Writes the base and the exponent of factor `i` of a product.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_product_component(t: term_t, i: i32, term: *mut term_t, exp: *mut u32) -> i32 {
    act(|library| {
        let View::Product(factors) = &*view(library, t)? else { return Err(INVALID_TERM_OP.into()) };
        let &(base, exponent) = factors.get(i as usize).ok_or(INVALID_TERM_OP)?;
        write_pair(term, exp, (handle(base), exponent))
    })
}
