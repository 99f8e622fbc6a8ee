//! Formulas, functions, tuples, binders and substitution.

use super::*;

unsafe fn binder(op: Op, count: u32, variables: *const term_t, body: term_t) -> term_t {
    build([], |table, []| {
        positive(count)?;
        require!(count <= YICES_MAX_VARS, fail(TOO_MANY_VARS).value(count));
        let (body, variables) = (table.get(body)?, table.all(array(variables, count)?)?);
        table.make(op, &[&variables[..], &[body]].concat())
    })
}

exports! {
    /// The formula true.
    fn yices_true() -> term_t = handle(Term::TRUE);
    /// The formula false.
    fn yices_false() -> term_t = handle(Term::FALSE);
    /// The element with this index, from 0, of a scalar or uninterpreted type. Different indices are different
    /// elements.
    fn yices_constant(tau: type_t, index: i32) -> term_t =
        build_with(|library| Ok(library.terms.element(&library.types.sort(tau)?, index)?));
    /// A new unknown: a constant, an array or a function, to which a model gives a value.
    fn yices_new_uninterpreted_term(tau: type_t) -> term_t =
        build_with(|library| library.types.sort(tau).map(|sort| library.terms.new_symbol(sort)));
    /// A new variable, for a binder or a substitution.
    fn yices_new_variable(tau: type_t) -> term_t =
        build_with(|library| library.types.sort(tau).map(|sort| library.terms.new_variable(sort)));
}

/// `fun` at `n` arguments. A lambda is reduced at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_application(fun: term_t, n: u32, arg: *const term_t) -> term_t {
    build([], |table, []| {
        positive(n)?;
        table.make(Op::Apply, &table.all(&[&[fun], array(arg, n)?].concat())?)
    })
}

exports! {
    /// `fun` at one argument.
    fn yices_application1(fun: term_t, arg1: term_t) -> term_t = apply(Op::Apply, [fun, arg1]);
    /// `fun` at two arguments.
    fn yices_application2(fun: term_t, arg1: term_t, arg2: term_t) -> term_t = apply(Op::Apply, [fun, arg1, arg2]);
    /// `fun` at three arguments.
    fn yices_application3(fun: term_t, arg1: term_t, arg2: term_t, arg3: term_t) -> term_t =
        apply(Op::Apply, [fun, arg1, arg2, arg3]);
}

/// The function that is `new_v` at these `n` arguments, and `fun` elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_update(fun: term_t, n: u32, arg: *const term_t, new_v: term_t) -> term_t {
    build([], |table, []| {
        positive(n)?;
        let (function, value, args) = (table.get(fun)?, table.get(new_v)?, table.all(array(arg, n)?)?);
        table.make(Op::Update, &[&[function], &args[..], &[value]].concat())
    })
}

exports! {
    /// `yices_update` at one argument.
    fn yices_update1(fun: term_t, arg1: term_t, new_v: term_t) -> term_t = apply(Op::Update, [fun, arg1, new_v]);
    /// `yices_update` at two arguments.
    fn yices_update2(fun: term_t, arg1: term_t, arg2: term_t, new_v: term_t) -> term_t =
        apply(Op::Update, [fun, arg1, arg2, new_v]);
    /// `yices_update` at three arguments.
    fn yices_update3(fun: term_t, arg1: term_t, arg2: term_t, arg3: term_t, new_v: term_t) -> term_t =
        apply(Op::Update, [fun, arg1, arg2, arg3, new_v]);
    /// If, then, else. The branches need compatible types.
    fn yices_ite(cond: term_t, then_term: term_t, else_term: term_t) -> term_t =
        apply(Op::Ite, [cond, then_term, else_term]);
    /// Equality of two terms of compatible types.
    fn yices_eq(left: term_t, right: term_t) -> term_t = apply(Op::Eq, [left, right]);
    /// The negation of `yices_eq`.
    fn yices_neq(left: term_t, right: term_t) -> term_t = apply(Op::Distinct, [left, right]);
    /// That no two of `n` terms, at least 1, are equal. The array is not changed.
    fn yices_distinct(n: u32, arg: *mut term_t) -> term_t = apply_list(Op::Distinct, n, arg);
    /// Negation.
    fn yices_not(arg: term_t) -> term_t = apply(Op::Not, [arg]);
    /// Disjunction; false for no formulas. The array is not changed.
    fn yices_or(n: u32, arg: *mut term_t) -> term_t = apply_list(Op::Or, n, arg);
    /// Conjunction; true for no formulas. The array is not changed.
    fn yices_and(n: u32, arg: *mut term_t) -> term_t = apply_list(Op::And, n, arg);
    /// That an odd number of the formulas hold. The array is not changed.
    fn yices_xor(n: u32, arg: *mut term_t) -> term_t = apply_list(Op::Xor, n, arg);
    /// Disjunction of two formulas.
    fn yices_or2(t1: term_t, t2: term_t) -> term_t = apply(Op::Or, [t1, t2]);
    /// Conjunction of two formulas.
    fn yices_and2(t1: term_t, t2: term_t) -> term_t = apply(Op::And, [t1, t2]);
    /// Exclusive or of two formulas.
    fn yices_xor2(t1: term_t, t2: term_t) -> term_t = apply(Op::Xor, [t1, t2]);
    /// Disjunction of three formulas.
    fn yices_or3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(Op::Or, [t1, t2, t3]);
    /// Conjunction of three formulas.
    fn yices_and3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(Op::And, [t1, t2, t3]);
    /// Exclusive or of three formulas.
    fn yices_xor3(t1: term_t, t2: term_t, t3: term_t) -> term_t = apply(Op::Xor, [t1, t2, t3]);
    /// Equivalence.
    fn yices_iff(left: term_t, right: term_t) -> term_t =
        build([], |table, []| table.formulas(&[left, right]).and_then(|sides| table.make(Op::Eq, &sides)));
    /// Implication.
    fn yices_implies(left: term_t, right: term_t) -> term_t = apply(Op::Implies, [left, right]);
    /// The tuple of `n` terms, at least 1.
    fn yices_tuple(n: u32, arg: *const term_t) -> term_t = apply_list(Op::Tuple, n, arg);
    /// The tuple of two terms.
    fn yices_pair(arg1: term_t, arg2: term_t) -> term_t = apply(Op::Tuple, [arg1, arg2]);
    /// The tuple of three terms.
    fn yices_triple(arg1: term_t, arg2: term_t, arg3: term_t) -> term_t = apply(Op::Tuple, [arg1, arg2, arg3]);
    /// A component of a tuple, counted from 1.
    fn yices_select(index: u32, tuple: term_t) -> term_t = apply(Op::Component(index.wrapping_sub(1)), [tuple]);
    /// `tuple` with `new_v` as the component `index`, counted from 1.
    fn yices_tuple_update(tuple: term_t, index: u32, new_v: term_t) -> term_t =
        apply(Function::TupleUpdate(index.wrapping_sub(1)), [tuple, new_v]);
    /// A universal formula over `n` different variables.
    fn yices_forall(n: u32, var: *mut term_t, body: term_t) -> term_t = binder(Op::Forall, n, var, body);
    /// An existential formula over `n` different variables.
    fn yices_exists(n: u32, var: *mut term_t, body: term_t) -> term_t = binder(Op::Exists, n, var, body);
    /// A function of `n` different variables. If `body` uses none of them, it is a constant array; any other lambda
    /// must be applied before it is asserted.
    fn yices_lambda(n: u32, var: *const term_t, body: term_t) -> term_t = binder(Op::Lambda, n, var, body);
    /// Reads a term in the syntax of Yices, over the named terms. An error has a line and a column.
    fn yices_parse_term(s: *const c_char) -> term_t = build_with(|library| Ok(library.terms.parse_term(text(s)?)?));
}

/// `t` with each variable or uninterpreted term `var[i]` replaced by `map[i]`, all at once. Of two pairs for one term
/// the later counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_subst_term(n: u32, var: *const term_t, map: *const term_t, t: term_t) -> term_t {
    let mut term = t;
    if yices_subst_term_array(n, var, map, 1, &mut term) == 0 { term } else { NULL_TERM }
}

/// `yices_subst_term` on each of the `m` terms of `t`, in place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_subst_term_array(
    n: u32,
    var: *const term_t,
    map: *const term_t,
    m: u32,
    t: *mut term_t,
) -> i32 {
    act(|library| {
        let [roots, keys, images] =
            [(t.cast_const(), m), (var, n), (map, n)].map(|(t, n)| library.terms.all(array(t, n)?));
        let images = library.terms.substitute(&roots?, &Vec::from_iter(keys?.into_iter().zip(images?)))?;
        write_all(t, images.into_iter().map(handle))
    })
}
