//! The command `mcsat-check`.

fn main() -> std::process::ExitCode {
    mcsat_check::run(std::env::args_os().skip(1)).into()
}
