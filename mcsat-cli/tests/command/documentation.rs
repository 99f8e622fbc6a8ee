//! Runs the examples of the manual.

use std::fs;

use crate::scripts::fault;
use crate::{in_project, run};

/// The code blocks of a page in this language; at least one.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(in_project(page)).unwrap();
    let blocks = text.split("```").skip(1).step_by(2);
    let blocks: Vec<_> = blocks.filter_map(|block| block.strip_prefix(language)).map(String::from).collect();
    assert!(!blocks.is_empty());
    blocks
}

#[test]
fn scripts_print_what_the_manual_says() {
    for script in blocks("docs/smtlib.md", "smt2\n") {
        assert_eq!(fault(&script, &run(&[], &script)), None);
    }
}

#[cfg(unix)]
#[test]
fn commands_print_what_the_manual_says() {
    let folder = std::path::Path::new(crate::PROGRAM).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for block in blocks("docs/command-line.md", "console\n$ ") {
        let (command, printed) = block.split_once('\n').unwrap();
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path).current_dir(in_project(""));
        assert_eq!(String::from_utf8(shell.output().unwrap().stdout).unwrap(), printed, "{command}");
    }
}
