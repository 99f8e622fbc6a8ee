//! Tells the library its target, and the linker its name.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=MCSAT_TARGET={}", env::var("TARGET").unwrap_or_default());
    let has = |feature: &str| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();
    let (linux, macos) = match (has("ABI_2_6"), has("ABI_2_7")) {
        (true, _) => ("libyices.so.2.6", "libyices.2.dylib"),
        (_, true) => ("libyices.so.2.7", "libyices.2.dylib"),
        _ => ("libmcsat.so.0", "libmcsat.0.dylib"),
    };
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{linux}"),
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/{macos}"),
        _ => {}
    }
}
