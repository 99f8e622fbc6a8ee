//! Runs every script under `tests/scripts` and `examples`.
//!
//! A line `;; TEXT` in a script is expected output, in any layout. `?` stands for any one expression, and a string
//! `"~WORDS"` for any string that contains the words, in any case.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Run, in_project, run};

fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut length = match first {
            '(' | ')' => 1,
            '"' | '|' => rest[1..].find(first).map_or(rest.len(), |end| end + 2),
            _ => rest.find(|letter: char| letter.is_whitespace() || "()".contains(letter)).unwrap_or(rest.len()),
        };
        while first == '"' && rest[length..].starts_with('"') {
            length = rest[length + 1..].find('"').map_or(rest.len(), |end| length + end + 2);
        }
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

fn skip_expression<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> bool {
    let mut depth = 0;
    for token in tokens {
        depth += i32::from(token == "(") - i32::from(token == ")");
        if depth <= 0 {
            return depth == 0;
        }
    }
    false
}

fn matches(wanted: &str, given: &str) -> bool {
    let mut given = tokens(given).into_iter();
    let all_match = tokens(wanted).into_iter().all(|token| match token.strip_prefix("\"~") {
        _ if token == "?" => skip_expression(&mut given),
        Some(words) => given.next().is_some_and(|text| {
            text.starts_with('"') && text.to_lowercase().contains(&words[..words.len() - 1].to_lowercase())
        }),
        None => given.next() == Some(token),
    });
    all_match && given.next().is_none()
}

/// How a run differs from what its script expects.
pub fn fault(script: &str, run: &Run) -> Option<String> {
    let wanted = script.lines().filter_map(|line| line.strip_prefix(";; ")).collect::<Vec<_>>().join("\n");
    let status = i32::from(wanted.contains("(error"));
    let Run { stdout, stderr, .. } = run;
    let is_right = matches(&wanted, stdout) && stderr.is_empty() && run.status == Some(status);
    (!is_right).then(|| format!("expected status {status} and\n{wanted}\ngot {:?} and\n{stdout}{stderr}", run.status))
}

fn scripts_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| scripts_under(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|&extension| extension == "smt2").map(|_| path.into()).into_iter().collect(),
    }
}

#[test]
fn every_script_prints_what_it_expects() {
    let mut paths = scripts_under(&in_project("tests/scripts"));
    paths.extend(scripts_under(&in_project("examples")));
    paths.sort();
    assert!(!paths.is_empty());
    let check = |path: &PathBuf| {
        let run = run(&["--timeout", "60", path.to_str().unwrap()], "");
        fault(&fs::read_to_string(path).unwrap(), &run).map(|fault| format!("{}: {fault}", path.display()))
    };
    let faults: Vec<_> = paths.iter().filter_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_comparison_sees_differences() {
    assert!(matches("((x ?)) (error \"~B c\")", "((x\n(- 1)))\n(error \"a \"\"b C\")"));
    for given in ["((x))", "((x 1 2))", "((y 1))", "((x 1)) sat", ""] {
        assert!(!matches("((x ?))", given), "{given}");
    }
    assert!(!matches("\"~b\"", "\"a\""));
}
