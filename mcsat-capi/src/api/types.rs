//! Types and type macros.

use mcsat_core::yices::Types;

use super::*;

fn test_type(tau: type_t, test: impl FnOnce(&Sort) -> bool) -> i32 {
    ask(|library| Ok(test(&library.types.sort(tau)?)))
}

fn tuple_type(parts: &[type_t]) -> type_t {
    unsafe { yices_tuple_type(parts.len() as u32, parts.as_ptr()) }
}

fn function_type(domain: &[type_t], range: type_t) -> type_t {
    unsafe { yices_function_type(domain.len() as u32, domain.as_ptr(), range) }
}

fn children(library: &mut Library, tau: type_t) -> Result<Vec<type_t>> {
    Ok(Types::children(&library.types.sort(tau)?).iter().map(|sort| library.types.handle(sort)).collect())
}

exports! {
    /// The Booleans.
    fn yices_bool_type() -> type_t = build_type(|_| Ok(Sort::Bool));
    /// The integers, a subtype of the reals.
    fn yices_int_type() -> type_t = build_type(|_| Ok(Sort::Int));
    /// The reals.
    fn yices_real_type() -> type_t = build_type(|_| Ok(Sort::Real));
    /// Bit-vectors of 1 to YICES_MAX_BVSIZE bits.
    fn yices_bv_type(size: u32) -> type_t = build_type(|_| bit_width(size).map(Sort::BitVec));
    /// A new enumeration of `card` elements, at least 1.
    fn yices_new_scalar_type(card: u32) -> type_t = build_type(|library| Ok(library.terms.types.new_scalar(card)?));
    /// A new type, with as many elements as a model needs.
    fn yices_new_uninterpreted_type() -> type_t = build_type(|library| Ok(library.terms.types.new_uninterpreted()));
    /// Tuples of `n` components, at least 1. Types nest at most 64 deep.
    fn yices_tuple_type(n: u32, tau: *const type_t) -> type_t =
        build_type(|library| Ok(Types::tuple(library.types.sorts(array(tau, n)?)?)?));
    /// Tuples of one component.
    fn yices_tuple_type1(tau1: type_t) -> type_t = tuple_type(&[tau1]);
    /// Pairs.
    fn yices_tuple_type2(tau1: type_t, tau2: type_t) -> type_t = tuple_type(&[tau1, tau2]);
    /// Triples.
    fn yices_tuple_type3(tau1: type_t, tau2: type_t, tau3: type_t) -> type_t = tuple_type(&[tau1, tau2, tau3]);
}

/// Functions, or arrays, of `n` arguments, at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_function_type(n: u32, dom: *const type_t, range: type_t) -> type_t {
    build_type(|library| {
        positive(n)?;
        let (domain, range) = (array(dom, n)?, library.types.sort(range)?);
        Ok(Types::function(library.types.sorts(domain)?, range)?)
    })
}

exports! {
    /// Functions of one argument.
    fn yices_function_type1(tau1: type_t, range: type_t) -> type_t = function_type(&[tau1], range);
    /// Functions of two arguments.
    fn yices_function_type2(tau1: type_t, tau2: type_t, range: type_t) -> type_t = function_type(&[tau1, tau2], range);
    /// Functions of three arguments.
    fn yices_function_type3(tau1: type_t, tau2: type_t, tau3: type_t, range: type_t) -> type_t =
        function_type(&[tau1, tau2, tau3], range);
    /// The type variable with this number, for the body of a macro.
    fn yices_type_variable(id: u32) -> type_t = build_type(|library| Ok(library.terms.types.variable(id)?));
}

/// Declares a family of uninterpreted types with 1 to 128 parameters, and returns its macro id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_type_constructor(name: *const c_char, n: u32) -> i32 {
    call(-1, |library| {
        let name = text(name)?;
        Ok(library.terms.types.new_constructor(n as usize).inspect(|&id| library.terms.names.macros.set(id, name))?)
    })
}

/// Defines `name` as `body` over 1 to 128 different type variables, and returns its macro id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_type_macro(name: *const c_char, n: u32, vars: *mut type_t, body: type_t) -> i32 {
    call(-1, |library| {
        require!(n <= TYPE_MACRO_MAX_ARITY, fail(TOO_MANY_MACRO_PARAMS).value(n));
        positive(n)?;
        let (name, body, parameters) = (text(name)?, library.types.sort(body)?, library.types.sorts(array(vars, n)?)?);
        Ok(library.terms.types.new_macro(parameters, body).inspect(|&id| library.terms.names.macros.set(id, name))?)
    })
}

/// The type that a macro or a constructor gives for these arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_instance_type(cid: i32, n: u32, tau: *mut type_t) -> type_t {
    build_type(|library| {
        let args = library.types.sorts(array(tau, n)?)?;
        Ok(library.terms.types.instance(cid, args)?)
    })
}

exports! {
    /// The id of the macro or constructor with this name, or -1.
    fn yices_get_macro_by_name(name: *const c_char) -> i32 =
        call(-1, |library| Ok(library.terms.names.macros.get(text(name)?).unwrap_or(-1)));
    /// Gives `name` back the meaning that it had before its last macro.
    fn yices_remove_type_macro_name(name: *const c_char) =
        call((), |library| text(name).map(|name| library.terms.names.macros.remove(name)));
}

/// Deletes a macro or a constructor. Its instances stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn yices_delete_type_macro(id: i32) {
    call((), |library| {
        library.terms.types.delete_macro(id)?;
        library.terms.names.macros.retain(|&other| other != id);
        Ok(())
    });
}

exports! {
    /// Reads a type in the syntax of Yices. An error has a line and a column.
    fn yices_parse_type(s: *const c_char) -> type_t = build_type(|library| Ok(library.terms.parse_type(text(s)?)?));
    /// Whether `tau` is the Booleans.
    fn yices_type_is_bool(tau: type_t) -> i32 = test_type(tau, |sort| *sort == Sort::Bool);
    /// Whether `tau` is the integers.
    fn yices_type_is_int(tau: type_t) -> i32 = test_type(tau, |sort| *sort == Sort::Int);
    /// Whether `tau` is the reals.
    fn yices_type_is_real(tau: type_t) -> i32 = test_type(tau, |sort| *sort == Sort::Real);
    /// Whether `tau` is the integers or the reals.
    fn yices_type_is_arithmetic(tau: type_t) -> i32 = test_type(tau, Sort::is_numeric);
    /// Whether `tau` is a bit-vector type.
    fn yices_type_is_bitvector(tau: type_t) -> i32 = test_type(tau, |sort| sort.width().is_some());
    /// Whether `tau` is a tuple type.
    fn yices_type_is_tuple(tau: type_t) -> i32 = test_type(tau, |sort| matches!(sort, Sort::Tuple(_)));
    /// Whether `tau` is a function type.
    fn yices_type_is_function(tau: type_t) -> i32 = test_type(tau, |sort| sort.as_function().is_some());
    /// Whether `tau` is an enumeration.
    fn yices_type_is_scalar(tau: type_t) -> i32 = test_type(tau, |sort| matches!(sort, Sort::Scalar(..)));
    /// Whether `tau` came from `yices_new_uninterpreted_type`.
    fn yices_type_is_uninterpreted(tau: type_t) -> i32 =
        ask(|library| library.types.sort(tau).map(|sort| library.terms.types.is_uninterpreted(&sort)));
    /// Whether every element of `tau` is one of `sigma`.
    fn yices_test_subtype(tau: type_t, sigma: type_t) -> i32 =
        ask(|library| Ok(library.types.sort(tau)?.is_subsort_of(&library.types.sort(sigma)?)));
    /// Whether the two have a common supertype, so that their terms can be compared.
    fn yices_compatible_types(tau: type_t, sigma: type_t) -> i32 =
        ask(|library| Ok(library.types.sort(tau)?.join(&library.types.sort(sigma)?).is_some()));
}

/// The width of a bit-vector type.
#[unsafe(no_mangle)]
pub extern "C" fn yices_bvtype_size(tau: type_t) -> u32 {
    call(0, |library| {
        library.types.sort(tau).and_then(|sort| sort.width().ok_or_else(|| fail(BVTYPE_REQUIRED).of_type(&sort)))
    })
}

/// The number of elements of an enumeration.
#[unsafe(no_mangle)]
pub extern "C" fn yices_scalar_type_card(tau: type_t) -> u32 {
    call(0, |library| match library.types.sort(tau)? {
        Sort::Scalar(_, size) => Ok(size),
        sort => Err(fail(INVALID_TYPE_OP).of_type(&sort)),
    })
}

exports! {
    /// The number of components of a tuple type; of a function type, the arity plus 1; else 0.
    fn yices_type_num_children(tau: type_t) -> i32 = call(-1, |library| Ok(children(library, tau)?.len() as i32));
    /// Child `i`, from 0. The range of a function type is its last child.
    fn yices_type_child(tau: type_t, i: i32) -> type_t =
        call(NULL_TYPE, |library| Ok(*children(library, tau)?.get(i as usize).ok_or(INVALID_TYPE_OP)?));
    /// Fills an initialised vector with the children of `tau`.
    fn yices_type_children(tau: type_t, v: *mut type_vector_t) -> i32 = act(|library| fill(v, children(library, tau)?));
}
