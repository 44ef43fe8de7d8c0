//! Reads DIMACS CNF: comment lines, `p cnf VARIABLES CLAUSES`, then clauses that each end in `0`.

use egison::prelude::*;

use super::solver::Clause;

/// The number of variables, and the clauses.
pub fn parse(text: &str) -> Result<(i32, Vec<Clause>), String> {
    let mut header: Option<(usize, i32, usize)> = None;
    let (mut clauses, mut clause): (Vec<Clause>, Clause) = Default::default();
    for (line, number) in text.lines().zip(1..) {
        let fault = |problem: String| format!("line {number}: {problem}");
        let words: Vec<&str> = line.split_whitespace().collect();
        match_as!(&words, List(List(Eql)), {
            [] | ['c' : _, ..] => {}
            ['%' : _, ..] => break,
            ["p", ..] if header.is_some() => return Err(fault("a second `p` line".into())),
            ["p", ..] => {
                let sizes = match_first(&words, List(Eql), mc!([_, "cnf", $v, $c] => (v.parse(), c.parse())));
                let Some((Ok(variables @ 0..), Ok(clauses))) = sizes else {
                    return Err(fault("expected `p cnf VARIABLES CLAUSES`".into()));
                };
                header = Some((number, variables, clauses));
            }
            _ => for word in &words {
                let (_, variables, _) = header.ok_or_else(|| fault("expected the `p cnf` line first".into()))?;
                match literal(word, variables).map_err(fault)? {
                    0 => clauses.push(std::mem::take(&mut clause)),
                    literal if clause.contains(&literal) => {}
                    literal => clause.push(literal),
                }
            }
        });
    }
    // The last `0` is often left out.
    clauses.extend((!clause.is_empty()).then_some(clause));
    match header {
        None => Err("no `p cnf` line".into()),
        Some((_, variables, promised)) if promised == clauses.len() => Ok((variables, clauses)),
        Some((number, _, promised)) => {
            Err(format!("line {number}: promises {promised} clauses, but {} follow", clauses.len()))
        }
    }
}

fn literal(word: &str, variables: i32) -> Result<i32, String> {
    match word.parse::<i32>() {
        Ok(literal) if (-variables..=variables).contains(&literal) => Ok(literal),
        Ok(_) => Err(format!("`{word}` is beyond the {variables} variables of the `p` line")),
        Err(_) => Err(format!("`{word}` is not a literal, such as 3 or -3")),
    }
}
