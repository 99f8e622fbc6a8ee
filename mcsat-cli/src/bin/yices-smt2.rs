//! The `yices-smt2` command, which under those names is `yices` and `yices-sat` too.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    mcsat_cli::run_as_yices(std::env::args_os()).into()
}
