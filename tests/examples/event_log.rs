#[allow(dead_code)]
#[path = "../../examples/event_log.rs"]
mod example;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::{program, run_on};

const SAMPLE: &str = include_str!("../../examples/data/logins.log");
const ALERT: &str = "ann failed at [1, 4, 7] and got in at 10";

#[test]
fn a_file_is_read_as_people_have_it() {
    assert_eq!(run_on("event_log", SAMPLE).unwrap(), ALERT);
    let untidy = format!("\u{feff}# logins\n\n{SAMPLE}").replace('\n', "\r\n").replace(' ', " \t");
    assert_eq!(run_on("event_log", untidy.trim_end()).unwrap(), ALERT);
}

#[test]
fn only_attempts_within_the_window_count() {
    let ending = |time: u64| {
        run_on("event_log", format!("400 failed a\n500 failed a\n700 failed a\n{time} login a"))
    };
    assert_eq!(ending(1000).unwrap(), "a failed at [400, 500, 700] and got in at 1000");
    assert_eq!(ending(1001).unwrap(), "");
}

#[test]
fn each_bad_line_is_named() {
    let long = "x".repeat(9000);
    let log = [
        b"5 heartbeat\nx login a\n4 login a\n6 logout a\n7 login Jos\xe9\n",
        long.as_bytes(),
        b"\n8 login",
    ]
    .concat();
    let problems = run_on("event_log", log).unwrap_err();
    let expected = [
        "2: `x` is not",
        "3: the time goes back",
        "4: expected",
        "5: not UTF-8",
        "6: longer",
        "7: expected",
    ];
    assert_eq!(problems.lines().count(), expected.len());
    for (problem, start) in problems.lines().zip(expected) {
        assert!(problem.starts_with(&format!("line {start}")), "{problem}");
    }
}

#[test]
fn an_alert_comes_before_the_input_ends() {
    let mut command = Command::new(program("event_log"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(SAMPLE.as_bytes()).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), ALERT);
    assert!(child.wait().unwrap().success());
}

#[test]
fn memory_stays_flat() {
    let [few, many] = [5_000, 50_000].map(|count| {
        let log = String::from_iter((0..count).map(|n| format!("{n} failed user{:06}\n", n / 2)));
        let watch = || {
            example::watch(log.as_bytes(), std::io::sink(), |_, problem| panic!("{problem}"))
                .unwrap()
        };
        allocation_counter::measure(watch).bytes_max
    });
    assert!(many < 2 * few, "{few} bytes, and {many} for ten times the lines");
}
