//! The header must be what cbindgen makes of the source.

use std::path::Path;
use std::{env, fs};

/// `source` with a function for each row of its `exports!`, since cbindgen expands no macro.
fn with_rows_written_out(source: &str) -> String {
    let mut is_in_table = false;
    let rewrite = |line: &str| {
        let was_in_table = is_in_table;
        is_in_table = line == "exports! {" || is_in_table && line != "}";
        match line.split_once(" =") {
            _ if is_in_table != was_in_table => "\n".to_owned(),
            Some((head, _)) if is_in_table && head.starts_with("    fn ") => {
                format!("#[unsafe(no_mangle)] pub extern \"C\" {head} {{}}\n")
            }
            _ if is_in_table && line.starts_with("        ") => String::new(),
            _ => format!("{line}\n"),
        }
    };
    source.lines().map(rewrite).collect()
}

fn copy_sources(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for name in fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name()) {
            copy_sources(&from.join(&name), &to.join(&name));
        }
    } else {
        fs::write(to, with_rows_written_out(&fs::read_to_string(from).unwrap())).unwrap();
    }
}

#[test]
fn the_header_has_not_drifted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let (copy, mut generated) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("header"), Vec::new());
    fs::remove_dir_all(&copy).ok();
    copy_sources(&root.join("src"), &copy);
    let builder = cbindgen::Builder::new().with_config(config).with_src(copy.join("lib.rs"));
    builder.generate().unwrap().write(&mut generated);
    let header = root.join("../include/mcsat.h");
    if env::var_os("MCSAT_RENEW_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(fs::read(header).unwrap() == generated, "include/mcsat.h is out of date: run `make header`");
}
