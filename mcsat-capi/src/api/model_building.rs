//! Models that the client puts together.

use super::*;

/// Gives the uninterpreted term `var` the value that `make` has for it.
pub(super) fn set(model: *mut model_t, var: term_t, make: impl FnOnce(&mut Library, Term) -> Result<Typed>) -> i32 {
    act(|library| {
        let variable = library.terms.get(var)?;
        let symbol = library.terms.symbol_of(variable)?;
        require!(library.models.get(model)?.values.get(&symbol).is_none(), fail(MDL_DUPLICATE_VAR).term(variable));
        let (value, sort) = make(library, variable)?;
        require!(
            sort.is_subsort_of(symbol.sort()),
            fail(TYPE_MISMATCH).term(variable).of_type(library.terms.sort(variable))
        );
        library.models.get(model)?.set(&symbol, value)
    })
}

pub(super) fn set_number(model: *mut model_t, var: term_t, make: impl FnOnce() -> Result<Value>) -> i32 {
    set(model, var, |library, variable| {
        library.terms.expect_all(&[variable], NUMBERS)?;
        Ok(typed(&make()?, &Sort::Real))
    })
}

pub(super) fn set_bits(model: *mut model_t, var: term_t, make: impl FnOnce() -> Result<BigInt>) -> i32 {
    set(model, var, |library, variable| numbers::vector(library.terms.width(variable)?, make()?))
}

fn add_node(model: *mut model_t, place: *mut yval_t, make: impl FnOnce(&mut Library) -> Result<Typed>) -> i32 {
    act(|library| {
        let value = make(library)?;
        unsafe { write(place, library.models.get(model)?.nodes.add(value)) }
    })
}

fn get_by_zero(model: *mut model_t, function: &Symbol, fun: *mut yval_t) -> i32 {
    add_node(model, fun, |library| Ok((library.models.get(model)?.values.value(function), function.sort().clone())))
}

unsafe fn set_by_zero(model: *mut model_t, function: &Symbol, fun: *const yval_t) -> i32 {
    act(|library| {
        let model = library.models.get(model)?;
        let (value, sort) = model.nodes.part(node(fun)?)?;
        require!(sort.is_subsort_of(function.sort()), TYPE_MISMATCH);
        model.set(function, value)
    })
}

exports! {
    /// A model without values. Free it with `yices_free_model`.
    fn yices_new_model() -> *mut model_t = build_model(|_| Ok(Model::default()));
    /// A model in which each of `n` different uninterpreted terms has the value of its constant. Free it with
    /// `yices_free_model`.
    fn yices_model_from_map(n: u32, var: *const term_t, map: *const term_t) -> *mut model_t =
        build_model(|library| Ok(Assignment::from_map(&library.terms, array(var, n)?, array(map, n)?)?.values));
    /// A copy of a model, without its nodes. Free it with `yices_free_model`.
    fn yices_model_clone(src: *mut model_t) -> *mut model_t =
        build_model(|library| Ok(library.models.get(src)?.values.clone()));
    /// A copy of a model with only the values of these `n` uninterpreted terms, and of division by zero. Free it with
    /// `yices_free_model`.
    fn yices_model_project(src: *mut model_t, n: u32, domain: *const term_t) -> *mut model_t =
        build_model(|library| library.models.get(src)?.restricted(&library.terms, array(domain, n)?));
    /// Gives a value to a Boolean `var`. Here and below, `var` is an uninterpreted term without one.
    fn yices_model_set_bool(model: *mut model_t, var: term_t, val: i32) -> i32 =
        set(model, var, |_, _| Ok((Value::Bool(val != 0), Sort::Bool)));
    /// Gives a value to an integer or a real.
    fn yices_model_set_int32(model: *mut model_t, var: term_t, val: i32) -> i32 =
        set_number(model, var, || numbers::integer(val));
    /// Gives a value to an integer or a real.
    fn yices_model_set_int64(model: *mut model_t, var: term_t, val: i64) -> i32 =
        set_number(model, var, || numbers::integer(val));
    /// Gives `var` the value `num / den`.
    fn yices_model_set_rational32(model: *mut model_t, var: term_t, num: i32, den: u32) -> i32 =
        set_number(model, var, || numbers::fraction(num, den));
    /// Gives `var` the value `num / den`.
    fn yices_model_set_rational64(model: *mut model_t, var: term_t, num: i64, den: u64) -> i32 =
        set_number(model, var, || numbers::fraction(num, den));
    /// Gives `var` the exact value of a double. Fails with TYPE_MISMATCH if that is not finite.
    fn yices_model_set_double(model: *mut model_t, var: term_t, val: f64) -> i32 =
        set_number(model, var, || Ok(Value::from_f64(val).ok_or(TYPE_MISMATCH)?));
    /// Like `yices_model_set_double`.
    fn yices_model_set_float(model: *mut model_t, var: term_t, val: f32) -> i32 =
        yices_model_set_double(model, var, val.into());
    /// Gives a value to a bit-vector, cut or extended by its sign.
    fn yices_model_set_bv_int32(model: *mut model_t, var: term_t, val: i32) -> i32 =
        set_bits(model, var, || Ok(val.into()));
    /// Gives a value to a bit-vector, cut or extended by its sign.
    fn yices_model_set_bv_int64(model: *mut model_t, var: term_t, val: i64) -> i32 =
        set_bits(model, var, || Ok(val.into()));
    /// Gives a value to a bit-vector, cut or extended by zeros.
    fn yices_model_set_bv_uint32(model: *mut model_t, var: term_t, val: u32) -> i32 =
        set_bits(model, var, || Ok(val.into()));
    /// Gives a value to a bit-vector, cut or extended by zeros.
    fn yices_model_set_bv_uint64(model: *mut model_t, var: term_t, val: u64) -> i32 =
        set_bits(model, var, || Ok(val.into()));
}

/// Gives a bit-vector of width `n` these bits, the lowest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_set_bv_from_array(model: *mut model_t, var: term_t, n: u32, a: *const i32) -> i32 {
    set(model, var, |library, variable| {
        require!(library.terms.width(variable)? == n, fail(INCOMPATIBLE_BVSIZES).term(variable).value(n));
        numbers::from_bits(array(a, n)?)
    })
}

/// Gives a term of a scalar or uninterpreted type the element with this index.
#[unsafe(no_mangle)]
pub extern "C" fn yices_model_set_scalar(model: *mut model_t, var: term_t, val: i32) -> i32 {
    set(model, var, |library, variable| {
        let sort = library.terms.sort(variable).clone();
        library.terms.element(&sort, val)?;
        Ok((Value::Element(val as u32), sort))
    })
}

/// Gives `var` the value of a constant, or of a tuple of constants.
#[unsafe(no_mangle)]
pub extern "C" fn yices_model_set_term(model: *mut model_t, var: term_t, value: term_t) -> i32 {
    set(model, var, |library, _| {
        let constant = library.terms.get(value)?;
        Ok(typed(&library.terms.constant_value(constant)?, library.terms.sort(constant)))
    })
}

exports! {
    /// Gives `var` the value of a node of the same model.
    fn yices_model_set_yval(model: *mut model_t, var: term_t, yval: *const yval_t) -> i32 =
        set(model, var, |library, _| library.models.get(model)?.nodes.part(node(yval)?));
    /// Gives `var` the tuple of `n` nodes of the same model.
    fn yices_model_set_tuple(model: *mut model_t, var: term_t, n: u32, elem: *const yval_t) -> i32 =
        set(model, var, |library, _| library.models.get(model)?.nodes.tuple(nodes(elem, n)?));
}

/// Gives `var` the function with these `n` mapping nodes and this default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_set_function(
    model: *mut model_t,
    var: term_t,
    n: u32,
    mappings: *const yval_t,
    def: *const yval_t,
) -> i32 {
    set(model, var, |library, variable| {
        library.models.get(model)?.nodes.function(library.terms.sort(variable), nodes(mappings, n)?, node(def)?)
    })
}

/// Writes a node for the tuple of `n` nodes. Here and below, a node that does not fit fails with TYPE_MISMATCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_make_tuple(
    model: *mut model_t,
    n: u32,
    elem: *const yval_t,
    tuple: *mut yval_t,
) -> i32 {
    add_node(model, tuple, |library| library.models.get(model)?.nodes.tuple(nodes(elem, n)?))
}

/// Writes a node that maps the nodes `args` to `value`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_make_mapping(
    model: *mut model_t,
    arity: u32,
    args: *const yval_t,
    value: *const yval_t,
    mapping: *mut yval_t,
) -> i32 {
    act(|library| {
        let table = &mut library.models.get(model)?.nodes;
        let (point, result) = (table.parts(nodes(args, arity)?)?, table.part(node(value)?)?);
        write(mapping, table.add_mapping(point, result))
    })
}

/// Writes a node for the function with these `n` mapping nodes and this default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_make_function(
    model: *mut model_t,
    fun_type: type_t,
    n: u32,
    mappings: *const yval_t,
    def: *const yval_t,
    fun: *mut yval_t,
) -> i32 {
    add_node(model, fun, |library| {
        library.models.get(model)?.nodes.function(&library.types.sort(fun_type)?, nodes(mappings, n)?, node(def)?)
    })
}

/// Writes a node of `dst` that has the value of a node of `src`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_model_export_value(
    src: *mut model_t,
    dst: *mut model_t,
    src_val: *const yval_t,
    dst_val: *mut yval_t,
) -> i32 {
    act(|library| {
        let (source, node) = (&library.models.get(src)?.nodes, node(src_val)?);
        let copy = match source.mapping(node) {
            Some((point, result)) => library.models.get(dst)?.nodes.add_mapping(point, result),
            None => source.part(node).and_then(|value| Ok(library.models.get(dst)?.nodes.add(value)))?,
        };
        write(dst_val, copy)
    })
}

exports! {
    /// Writes the node of the function from reals to reals that gives `x / 0`.
    fn yices_model_get_zero_rdiv_function(model: *mut model_t, fun: *mut yval_t) -> i32 =
        get_by_zero(model, Symbol::unspecified()[0], fun);
    /// Writes the node of the function from integers to integers that gives `div x 0`.
    fn yices_model_get_zero_idiv_function(model: *mut model_t, fun: *mut yval_t) -> i32 =
        get_by_zero(model, Symbol::unspecified()[1], fun);
    /// Writes the node of the function from integers to integers that gives `mod x 0`.
    fn yices_model_get_zero_mod_function(model: *mut model_t, fun: *mut yval_t) -> i32 =
        get_by_zero(model, Symbol::unspecified()[2], fun);
    /// Sets the function that gives `x / 0`, unless the model has one.
    fn yices_model_set_zero_rdiv_function(model: *mut model_t, fun: *const yval_t) -> i32 =
        set_by_zero(model, Symbol::unspecified()[0], fun);
    /// Sets the function that gives `div x 0`, unless the model has one.
    fn yices_model_set_zero_idiv_function(model: *mut model_t, fun: *const yval_t) -> i32 =
        set_by_zero(model, Symbol::unspecified()[1], fun);
    /// Sets the function that gives `mod x 0`, unless the model has one.
    fn yices_model_set_zero_mod_function(model: *mut model_t, fun: *const yval_t) -> i32 =
        set_by_zero(model, Symbol::unspecified()[2], fun);
}
