//! Decides whether a formula in DIMACS CNF can be satisfied.

#[path = "../common/arguments.rs"]
mod arguments;
#[path = "../common/text_file.rs"]
mod text_file;

mod dimacs;
mod solver;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const HELP: &str = "Usage: sat [FILE]

Reads a formula in DIMACS CNF, or without FILE a sample. It prints `unsatisfiable`, or
`satisfiable` and then each variable's value: 3 for true and -3 for false.";

const SAMPLE: &str = include_str!("../data/sample.cnf");

fn print(variables: i32, solution: Option<Vec<i32>>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    let Some(assumed) = solution.map(HashSet::<i32>::from_iter) else {
        return writeln!(out, "unsatisfiable");
    };
    writeln!(out, "satisfiable")?;
    for variable in 1..=variables {
        let literal = if assumed.contains(&variable) { variable } else { -variable };
        write!(out, "{literal}{}", if variable == variables { "\n" } else { " " })?;
    }
    out.flush()
}

fn main() -> ExitCode {
    let path = arguments::one_or_help(HELP).map(std::path::PathBuf::from);
    // Comments may be in any encoding; a stray byte anywhere else fails as a bad literal.
    let text = path.as_ref().map_or(Ok(SAMPLE.into()), |path| text_file::read(path, false));
    match text.and_then(|text| dimacs::parse(&text)) {
        Ok((variables, formula)) => print(variables, solver::solve(formula))
            .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS),
        Err(problem) => {
            eprintln!("sat: {}: {problem}", path.unwrap_or_default().display());
            ExitCode::FAILURE
        }
    }
}
