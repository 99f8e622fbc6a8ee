//! The types and constants of the C interface, under their C names.

mod codes;
mod error;
mod kinds;
pub mod messages;

use std::ffi::c_uint;

use mcsat_core::Interrupter;
pub use smt_status::*;
pub use yices_gen_mode::*;
pub use yval_tag::*;

pub use error::*;
pub use kinds::*;

/// A term. Equal handles are the same term.
pub type term_t = i32;
/// A type. Equal types have equal handles.
pub type type_t = i32;

pub const NULL_TERM: term_t = -1;
pub const NULL_TYPE: type_t = -1;

#[allow(dead_code, reason = "for the header")]
pub const YICES_MAX_TYPES: u32 = u32::MAX / 8;
#[allow(dead_code, reason = "for the header")]
pub const YICES_MAX_TERMS: u32 = u32::MAX / 8;
pub const YICES_MAX_ARITY: u32 = u32::MAX / 16;
pub const YICES_MAX_VARS: u32 = u32::MAX / 16;
pub const YICES_MAX_BVSIZE: u32 = u32::MAX / 16;
pub const YICES_MAX_DEGREE: u32 = u32::MAX / 2;
pub const TYPE_MACRO_MAX_ARITY: u32 = 128;

/// A stack of assertions.
pub struct context_s {
    // Only what `yices_stop_search` needs, since it can take no lock. The rest is in the library's table.
    pub(crate) interrupter: Interrupter,
}
pub type context_t = context_s;

/// Values for uninterpreted terms.
pub struct model_s;
pub type model_t = model_s;

/// The choices that a context is made with.
pub struct ctx_config_s;
pub type ctx_config_t = ctx_config_s;

/// The parameters of a search.
pub struct param_s;
pub type param_t = param_s;

/// The state of a context, or the result of a check.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum smt_status {
    YICES_STATUS_IDLE,
    YICES_STATUS_SEARCHING,
    YICES_STATUS_UNKNOWN,
    YICES_STATUS_SAT,
    YICES_STATUS_UNSAT,
    YICES_STATUS_INTERRUPTED,
    YICES_STATUS_ERROR,
}
pub type smt_status_t = smt_status;

/// How a model is generalised.
#[repr(C)]
#[allow(dead_code, reason = "for the header")]
pub enum yices_gen_mode {
    /// By projection if a number is eliminated, else by substitution.
    YICES_GEN_DEFAULT,
    /// Replace each eliminated term by its value.
    YICES_GEN_BY_SUBST,
    /// Project one implicant.
    YICES_GEN_BY_PROJ,
    /// Project several implicants, and join the results by `or`.
    YICES_GEN_BY_PROJ_WIDE,
}
/// A value of `enum yices_gen_mode`. Any other number means the default.
pub type yices_gen_mode_t = c_uint;

/// An array of terms that the library resizes.
#[repr(C)]
pub struct term_vector_s {
    pub capacity: u32,
    pub size: u32,
    pub data: *mut term_t,
}
pub type term_vector_t = term_vector_s;

/// An array of types that the library resizes.
#[repr(C)]
pub struct type_vector_s {
    pub capacity: u32,
    pub size: u32,
    pub data: *mut type_t,
}
pub type type_vector_t = type_vector_s;

/// The kind of a node in the value of a term.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "clients name kinds that this library never reports")]
pub enum yval_tag {
    YVAL_UNKNOWN,
    YVAL_BOOL,
    YVAL_RATIONAL,
    YVAL_ALGEBRAIC,
    #[cfg(not(feature = "abi-2-6"))]
    YVAL_FINITEFIELD,
    YVAL_BV,
    YVAL_SCALAR,
    YVAL_TUPLE,
    YVAL_FUNCTION,
    YVAL_MAPPING,
    #[cfg(feature = "abi-2-6")]
    YVAL_FINITEFIELD,
}

pub type yval_tag_t = yval_tag;

/// A node in the value of a term. It is valid as long as its model.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct yval_s {
    pub node_id: i32,
    pub node_tag: yval_tag_t,
}
pub type yval_t = yval_s;

/// An array of nodes that the library resizes.
#[repr(C)]
pub struct yval_vector_s {
    pub capacity: u32,
    pub size: u32,
    pub data: *mut yval_t,
}
pub type yval_vector_t = yval_vector_s;

/// The last failure in a thread: its code, its place in a parsed text, and the arguments at fault.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct error_report_s {
    pub code: error_code_t,
    pub line: u32,
    pub column: u32,
    pub term1: term_t,
    pub type1: type_t,
    pub term2: term_t,
    pub type2: type_t,
    pub badval: i64,
}
pub type error_report_t = error_report_s;

/// The two contexts of a Craig interpolation, and its result.
#[repr(C)]
#[allow(non_snake_case)]
pub struct interpolation_context_s {
    pub ctx_A: *mut context_t,
    pub ctx_B: *mut context_t,
    pub interpolant: term_t,
    pub model: *mut model_t,
}
pub type interpolation_context_t = interpolation_context_s;
