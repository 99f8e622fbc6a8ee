//! Runs the examples of the manual.

use std::fs;

use crate::scripts::fault;
use crate::{in_project, run};

/// The code blocks in this language, of the README and all pages of the manual; at least one.
fn blocks(language: &str) -> Vec<String> {
    let pages = fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut found = Vec::new();
    for text in pages.chain([in_project("README.md")]).map(|path| fs::read_to_string(path).unwrap()) {
        let blocks = text.split("```").skip(1).step_by(2);
        found.extend(blocks.filter_map(|block| block.strip_prefix(language)).map(String::from));
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn scripts_print_what_the_manual_says() {
    for script in blocks("smt2\n") {
        assert_eq!(fault(&script, &run(&[], &script)), None);
    }
}

#[cfg(unix)]
#[test]
fn commands_print_what_the_manual_says() {
    let folder = std::path::Path::new(crate::PROGRAM).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for block in blocks("console\n$ ") {
        let (command, printed) = block.split_once('\n').unwrap();
        let command = command.replace("cargo run --quiet --", "mcsat");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path).current_dir(in_project(""));
        assert_eq!(String::from_utf8(shell.output().unwrap().stdout).unwrap(), printed, "{command}");
    }
}
