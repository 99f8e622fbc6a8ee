//! The C library of mcsat. Each module imports only those before it in this list.
//!
//! - `language`: the types, terms and syntax of Yices, with nothing of C.
//! - `abi`, `pointer` and `foreign`: the types of C, and the caller's memory.
//! - `library`: the tables behind handles.
//! - `report` and `boundary`: errors, panics and the lock.
//! - `search`: the calls that give up the lock while they work.
//! - `api`: the exported functions, which only convert.

#[allow(non_camel_case_types)]
mod abi;
#[allow(unsafe_code, unsafe_op_in_unsafe_fn)]
mod api;
mod boundary;
#[allow(unsafe_code)]
mod foreign;
mod language;
mod library;
#[allow(unsafe_code)]
mod pointer;
mod report;
mod search;
