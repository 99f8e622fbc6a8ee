//! The C library of mcsat. `api` holds the exported functions, which only convert; `library` does the work, in safe
//! code. `boundary` stops panics and takes the lock, and `pointer` and `foreign` touch the caller's memory.

#[allow(non_camel_case_types)]
mod abi;
#[allow(unsafe_code, unsafe_op_in_unsafe_fn)]
mod api;
mod boundary;
mod error;
#[allow(unsafe_code)]
mod foreign;
mod library;
#[allow(unsafe_code)]
mod pointer;
