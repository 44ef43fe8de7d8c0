//! The command line.

use std::ffi::OsString;

/// The program's arguments. If one of them asks for help, this prints `help` and exits.
pub fn or_help(help: &str) -> Vec<OsString> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    if arguments.iter().any(|it| it == "--help" || it == "-h") {
        println!("{help}");
        std::process::exit(0);
    }
    arguments
}

/// The same for a program that takes at most one.
#[allow(dead_code)]
pub fn one_or_help(help: &str) -> Option<OsString> {
    let mut arguments = or_help(help);
    if arguments.len() > 1 {
        eprintln!("expected at most one argument\n\n{help}");
        std::process::exit(2);
    }
    arguments.pop()
}
