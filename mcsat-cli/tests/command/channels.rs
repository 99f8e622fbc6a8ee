//! Output channels, and the warning about the unit of `:timeout`.

use crate::run;

#[test]
fn replies_go_to_the_end_of_a_file() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("replies.txt");
    std::fs::write(&path, "before\n").unwrap();
    let script = format!(
        "(set-option :regular-output-channel {path:?}) (check-sat) (set-option :regular-output-channel \"/\") \
         (set-option :regular-output-channel \"stdout\") (set-option :diagnostic-output-channel {path:?}) \
         (get-option :diagnostic-output-channel)"
    );
    assert_eq!(run(&[], script).stdout, format!("{path:?}\n"));
    let written = std::fs::read_to_string(&path).unwrap();
    assert!(written.starts_with("before\nsat\n(error") && written.contains("cannot write '/'"), "{written}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_loses_no_reply() {
    let replies = run(&[], "(set-option :regular-output-channel \"/dev/full\") (check-sat) (echo \"on\")").stdout;
    assert!(
        replies.starts_with("(error \"cannot write '/dev/full'") && replies.ends_with("\nsat\n\"on\"\n"),
        "{replies}"
    );
}

#[test]
fn both_timeouts_are_one_limit() {
    let run = run(
        &[],
        "(set-option :timeout 500) (get-option :timeout-ms) (set-option :timeout-ms 250) (get-option :timeout)",
    );
    assert_eq!((&run.stdout[..], &run.stderr[..]), ("500000\n0.25\n", ""));
}
