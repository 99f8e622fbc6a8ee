//! Ctrl-C stops a check and loses nothing.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::start;

const SIGINT: i32 = 2;

fn press_ctrl_c(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

#[test]
fn during_a_check_it_answers_unknown_and_the_script_goes_on() {
    let mut child = start(&["--trace"]);
    let script = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
        (check-sat-assuming ((= (+ (* x x x) (* y y y) (* z z z)) 33))) (get-info :reason-unknown)
        (check-sat-assuming ((= (* x x) 2)))";
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let mut trace = child.stderr.take().unwrap();
    trace.read_exact(&mut [0]).unwrap();
    press_ctrl_c(&child);
    std::io::copy(&mut trace, &mut std::io::sink()).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"unknown\n(:reason-unknown interrupted)\nunsat\n");
}

#[test]
fn between_commands_it_ends_the_process() {
    let (mut child, mut reply) = (start(&[]), String::new());
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"(check-sat)\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut reply).unwrap();
    assert_eq!(reply, "sat\n");
    // The first may come before the wait for input has begun.
    while child.try_wait().unwrap().is_none() {
        press_ctrl_c(&child);
    }
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}
