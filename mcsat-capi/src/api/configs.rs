//! Configurations and search parameters.

use mcsat_core::yices::Parameters;

use super::*;
use crate::library::config::{Config, check_delegate};

exports! {
    /// A configuration for the mode "push-pop". Free it with `yices_free_config`.
    fn yices_new_config() -> *mut ctx_config_t =
        call(null_mut(), |library| Ok(library.configs.add(ctx_config_s, Config::default())));
    /// Frees a configuration. Contexts that were made with it stay valid.
    fn yices_free_config(config: *mut ctx_config_t) = call((), |library| library.configs.remove(config));
    /// Sets "mode" (one-shot, multi-checks, push-pop, interactive), "solver-type" (dpllt, mcsat) or
    /// "model-interpolation" (true, false). The other settings of Yices are checked and have no effect.
    fn yices_set_config(config: *mut ctx_config_t, name: *const c_char, value: *const c_char) -> i32 =
        act(|library| library.configs.get(config)?.set(word(name)?, word(value)?));
    /// Names the SMT-LIB logic. It restricts no formula; a non-linear one implies the solver type "mcsat".
    fn yices_default_config_for_logic(config: *mut ctx_config_t, logic: *const c_char) -> i32 =
        act(|library| library.configs.get(config)?.set_logic(word(logic)?));
    /// Default search parameters. Free them with `yices_free_param_record`.
    fn yices_new_param_record() -> *mut param_t =
        call(null_mut(), |library| Ok(library.params.add(param_s, Parameters::default())));
    /// Frees search parameters.
    fn yices_free_param_record(param: *mut param_t) = call((), |library| library.params.remove(param));
}

/// Sets `params` back to the defaults, which are the same for every context.
#[unsafe(no_mangle)]
pub extern "C" fn yices_default_params_for_context(ctx: *const context_t, params: *mut param_t) {
    call((), |library| {
        library.contexts.get(ctx)?;
        library.params.get(params).map(|params| *params = Parameters::default())
    });
}

exports! {
    /// Sets "random-seed". The other parameters of Yices are checked and have no effect.
    fn yices_set_param(p: *mut param_t, pname: *const c_char, value: *const c_char) -> i32 =
        act(|library| Ok(library.params.get(p)?.set(word(pname)?, word(value)?)?));
    /// Whether `delegate` is NULL or "y2sat", which both mean this library's own search.
    fn yices_has_delegate(delegate: *const c_char) -> i32 =
        optional_word(delegate).is_none_or(|name| check_delegate(name).is_ok()).into();
}
