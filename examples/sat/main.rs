//! Decides whether a formula in DIMACS CNF can be satisfied, by the Davis-Putnam procedure.
//!
//! Usage: `sat [file.cnf]`

#[path = "../common/text_file.rs"]
mod text_file;

mod dimacs;
mod solver;

use std::process::ExitCode;

const SAMPLE: &str = include_str!("../data/sample.cnf");

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map(std::path::PathBuf::from);
    // Comments may be in any encoding; a stray byte anywhere else fails as a bad literal.
    let text = path.as_ref().map_or(Ok(SAMPLE.into()), |path| text_file::read(path, false));
    match text.and_then(|text| dimacs::parse(&text)).map(solver::is_satisfiable) {
        Ok(true) => println!("satisfiable"),
        Ok(false) => println!("unsatisfiable"),
        Err(problem) => {
            eprintln!("sat: {}: {problem}", path.unwrap_or_default().display());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
