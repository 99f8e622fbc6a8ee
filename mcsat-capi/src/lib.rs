//! The C library of mcsat. Each module imports only those before it in this list.
//!
//! - `abi`, `numbers`, `pointer` and `foreign`: the types of C, and the caller's memory.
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
mod library;
mod numbers;
#[allow(unsafe_code)]
mod pointer;
mod report;
mod search;
