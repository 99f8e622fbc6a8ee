//! The nodes of values.

use super::inspection::element_index;
use super::*;

/// What `pick` finds in the value of a node. It is `None` for a node of another kind.
unsafe fn look<T>(
    library: &mut Library,
    mdl: *mut model_t,
    v: *const yval_t,
    pick: impl FnOnce(&Typed) -> Option<T>,
) -> Result<Option<T>> {
    Ok(library.models.get(mdl)?.nodes.value(node(v)?).and_then(pick))
}

/// Has `store` write the value of a node. It gives `None` for a node of another kind.
pub(super) unsafe fn get_node(
    mdl: *mut model_t,
    v: *const yval_t,
    store: impl FnOnce(&Value, &Sort) -> Option<Result<()>>,
) -> i32 {
    act(|library| look(library, mdl, v, |(value, sort)| store(value, sort))?.ok_or(YVAL_INVALID_OP)?)
}

pub(super) unsafe fn get_rational_node(
    mdl: *mut model_t,
    v: *const yval_t,
    store: impl FnOnce(&Fraction) -> Result<()>,
) -> i32 {
    get_node(mdl, v, |value, _| value.to_fraction().as_ref().map(store))
}

unsafe fn test_rational(mdl: *mut model_t, v: *const yval_t, test: impl FnOnce(&Fraction) -> bool) -> i32 {
    ask(|library| Ok(look(library, mdl, v, |(value, _)| value.to_fraction().as_ref().map(test))?.unwrap_or(false)))
}

unsafe fn measure(mdl: *mut model_t, v: *const yval_t, size: impl FnOnce(&Typed) -> Option<usize>) -> u32 {
    call(0, |library| Ok(look(library, mdl, v, size)?.unwrap_or(0) as u32))
}

exports! {
    /// Whether the node is an integer that fits an int32_t.
    fn yices_val_is_int32(mdl: *mut model_t, v: *const yval_t) -> i32 =
        test_rational(mdl, v, |number| numbers::small_integer::<i32>(number).is_some());
    /// Whether the node is an integer that fits an int64_t.
    fn yices_val_is_int64(mdl: *mut model_t, v: *const yval_t) -> i32 =
        test_rational(mdl, v, |number| numbers::small_integer::<i64>(number).is_some());
    /// Whether the node is a fraction of an int32_t and a uint32_t.
    fn yices_val_is_rational32(mdl: *mut model_t, v: *const yval_t) -> i32 =
        test_rational(mdl, v, |number| numbers::small_fraction::<i32, u32>(number).is_some());
    /// Whether the node is a fraction of an int64_t and a uint64_t.
    fn yices_val_is_rational64(mdl: *mut model_t, v: *const yval_t) -> i32 =
        test_rational(mdl, v, |number| numbers::small_fraction::<i64, u64>(number).is_some());
    /// Whether the node is an integer.
    fn yices_val_is_integer(mdl: *mut model_t, v: *const yval_t) -> i32 =
        test_rational(mdl, v, |number| numbers::whole(number).is_some());
    /// The width of a bit-vector node, else 0.
    fn yices_val_bitsize(mdl: *mut model_t, v: *const yval_t) -> u32 =
        measure(mdl, v, |(_, sort)| Some(sort.width()? as usize));
    /// The number of components of a tuple node, else 0.
    fn yices_val_tuple_arity(mdl: *mut model_t, v: *const yval_t) -> u32 =
        measure(mdl, v, |(value, _)| Some(value.as_tuple()?.len()));
    /// The number of arguments of a function node, else 0.
    fn yices_val_function_arity(mdl: *mut model_t, v: *const yval_t) -> u32 =
        measure(mdl, v, |(_, sort)| Some(sort.as_function()?.domain.len()));
}

/// The number of arguments of a mapping node, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_mapping_arity(mdl: *mut model_t, v: *const yval_t) -> u32 {
    call(0, |library| Ok(library.models.get(mdl)?.nodes.mapping(node(v)?).map_or(0, |(point, _)| point.len() as u32)))
}

/// The type of a function node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_function_type(mdl: *mut model_t, v: *const yval_t) -> type_t {
    build_type(|library| {
        Ok(look(library, mdl, v, |(_, sort)| sort.as_function().map(|_| sort.clone()))?.ok_or(YVAL_INVALID_OP)?)
    })
}

exports! {
    /// Writes 1 or 0 for a Boolean node. Here and below, a node of another kind fails with YVAL_INVALID_OP.
    fn yices_val_get_bool(mdl: *mut model_t, v: *const yval_t, val: *mut i32) -> i32 =
        get_node(mdl, v, |value, _| Some(write(val, value.as_bool()?.into())));
    /// Writes a rational node. Fails with YVAL_OVERFLOW if it is a fraction or does not fit.
    fn yices_val_get_int32(mdl: *mut model_t, v: *const yval_t, val: *mut i32) -> i32 =
        get_rational_node(mdl, v, |number| write(val, numbers::small_integer(number).ok_or(YVAL_OVERFLOW)?));
    /// Like `yices_val_get_int32`.
    fn yices_val_get_int64(mdl: *mut model_t, v: *const yval_t, val: *mut i64) -> i32 =
        get_rational_node(mdl, v, |number| write(val, numbers::small_integer(number).ok_or(YVAL_OVERFLOW)?));
    /// Writes a rational node in lowest terms. Fails with YVAL_OVERFLOW if it does not fit.
    fn yices_val_get_rational32(mdl: *mut model_t, v: *const yval_t, num: *mut i32, den: *mut u32) -> i32 =
        get_rational_node(mdl, v, |number| write_pair(num, den, numbers::small_fraction(number).ok_or(YVAL_OVERFLOW)?));
    /// Like `yices_val_get_rational32`.
    fn yices_val_get_rational64(mdl: *mut model_t, v: *const yval_t, num: *mut i64, den: *mut u64) -> i32 =
        get_rational_node(mdl, v, |number| write_pair(num, den, numbers::small_fraction(number).ok_or(YVAL_OVERFLOW)?));
    /// Writes the double that is nearest to a rational or algebraic node.
    fn yices_val_get_double(mdl: *mut model_t, v: *const yval_t, val: *mut f64) -> i32 =
        get_node(mdl, v, |value, _| Some(write(val, value.to_f64()?)));
    /// Writes the bits of a bit-vector node, the lowest first. `val` needs room for its width.
    fn yices_val_get_bv(mdl: *mut model_t, v: *const yval_t, val: *mut i32) -> i32 =
        get_node(mdl, v, |value, _| Some(write_all(val, numbers::to_bits(value)?)));
}

/// Writes the index and the type of a scalar node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_get_scalar(
    mdl: *mut model_t,
    v: *const yval_t,
    val: *mut i32,
    tau: *mut type_t,
) -> i32 {
    act(|library| {
        let (index, sort) = look(library, mdl, v, |(value, sort)| Some((element_index(value)?, sort.clone())))?
            .ok_or(YVAL_INVALID_OP)?;
        write_pair(val, tau, (index, library.types.handle(&sort)))
    })
}

/// Writes the components of a tuple node. `child` needs room for its arity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_expand_tuple(mdl: *mut model_t, v: *const yval_t, child: *mut yval_t) -> i32 {
    act(|library| write_all(child, library.models.get(mdl)?.nodes.components(node(v)?)?))
}

/// Writes the default of a function node, and fills an initialised vector with a mapping for each point where it is
/// something else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_expand_function(
    mdl: *mut model_t,
    f: *const yval_t,
    def: *mut yval_t,
    v: *mut yval_vector_t,
) -> i32 {
    act(|library| {
        let (default, mappings) = library.models.get(mdl)?.nodes.table(node(f)?)?;
        present(def).and_then(|()| fill(v, mappings)).and_then(|()| write(def, default))
    })
}

/// Writes the arguments and the result of a mapping node. `tup` needs room for its arity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_val_expand_mapping(
    mdl: *mut model_t,
    m: *const yval_t,
    tup: *mut yval_t,
    val: *mut yval_t,
) -> i32 {
    act(|library| {
        let nodes = &mut library.models.get(mdl)?.nodes;
        let (point, result) = nodes.mapping(node(m)?).ok_or(YVAL_INVALID_OP)?;
        present(tup).and_then(|()| write(val, nodes.add(result)))?;
        write_all(tup, point.into_iter().map(|value| nodes.add(value)))
    })
}
