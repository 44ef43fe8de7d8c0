//! Counts the ways to place n queens so that none attacks another, and draws the first.

#[path = "common/arguments.rs"]
mod arguments;

use std::process::ExitCode;

use egison::prelude::*;

/// Each placement, as the queens' columns row by row.
///
/// The outer loop takes a different column for each row `i`. The inner loop stays at that one
/// element, and rules out the two diagonals of each earlier row `j`.
pub fn placements<'a>(n: usize) -> impl Clauses<Multiset<Eql>, &'a [i32], Item = Vec<i32>> + Copy {
    mc!(move
        loop (i in 0..n) {
            loop (j in 0..i) {
                !#(queen[j] - (i - j) as i32) & !#(queen[j] + (i - j) as i32) & ...
            } then { $queen[i] } : ...
        } then { [] } => queen.to_vec()
    )
}

const HELP: &str = "Usage: queens [N]

Counts the ways to place N queens, or 8, on a board of N by N, and draws the first.";

fn main() -> ExitCode {
    let argument = arguments::one_or_help(HELP).unwrap_or("8".into());
    let Some(n) = argument.to_str().and_then(|text| text.parse::<u8>().ok()) else {
        eprintln!("queens: expected the board's size, from 0 to 255, not {argument:?}");
        return ExitCode::FAILURE;
    };
    let columns: Vec<i32> = (0..n.into()).collect();
    let mut found = match_all(&columns[..], Multiset(Eql), placements(n.into()));
    let first = found.next();
    for queen in first.iter().flatten() {
        let row: Vec<&str> = columns.iter().map(|it| if it == queen { "Q" } else { "." }).collect();
        println!("{}", row.join(" "));
    }
    println!("solutions for n = {n}: {}", first.into_iter().chain(found).count());
    ExitCode::SUCCESS
}
