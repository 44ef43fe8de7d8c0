#[path = "../../examples/sat/solver.rs"]
mod solver;

use proptest::prelude::*;

use crate::{assert_prints, resolution, run_on};

#[test]
fn sat_reads_files_as_people_have_them() {
    assert_prints("sat", &[], &["satisfiable", "-1 2 -3 4"]);
    let untidy =
        "\u{feff}c two\r\nc\r\n\r\np  cnf 2 3\r\n 1\t2 0 -1\r\nc within\r\n0\r\n-2 0\r\n%\r\n0\r\n";
    assert_eq!(run_on("sat", untidy).unwrap(), "unsatisfiable");
    assert_eq!(run_on("sat", b"c Jos\xe9\np cnf 1 1\n1").unwrap(), "satisfiable\n1");
    for (file, problem) in [
        ("p cnf 2 1\n1 x 0", "line 2: `x` is not a literal, such as 3 or -3"),
        ("c\np cnf 2 1\n3 0", "line 3: `3` is beyond the 2 variables of the `p` line"),
        ("1 0", "line 1: expected the `p cnf` line first"),
        ("p cnf two 1", "line 1: expected `p cnf VARIABLES CLAUSES`"),
        ("p cnf 2 2\n1 0", "line 1: promises 2 clauses, but 1 follow"),
        ("", "no `p cnf` line"),
    ] {
        assert_eq!(run_on("sat", file).unwrap_err(), problem);
    }
}

#[test]
fn splitting_and_resolution_agree_with_brute_force() {
    let literal = (1..=6i32, any::<bool>())
        .prop_map(|(variable, negated)| if negated { -variable } else { variable });
    let formulas = prop::collection::btree_set(prop::collection::btree_set(literal, 2..4), 0..40);
    let config = ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(0),
        ..ProptestConfig::default()
    };
    let verdicts = std::cell::Cell::new([0; 2]);
    proptest!(config, |(formula in formulas)| {
        let holds = |bits: i32, literal: i32| (bits >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let satisfiable = (0..64).any(|bits| formula.iter().all(|clause| clause.iter().any(|it| holds(bits, *it))));
        verdicts.update(|[no, yes]| if satisfiable { [no, yes + 1] } else { [no + 1, yes] });
        let solution = solver::solve(formula.iter().map(|clause| Vec::from_iter(clause.clone())).collect());
        prop_assert_eq!(solution.is_some(), satisfiable);
        if let Some(assumed) = solution {
            prop_assert!(assumed.iter().all(|literal| !assumed.contains(&-literal)));
            prop_assert!(formula.iter().all(|clause| assumed.iter().any(|it| clause.contains(it))));
        }
        prop_assert_eq!(resolution::is_satisfiable(formula), satisfiable);
    });
    assert!(verdicts.get().iter().all(|count| *count > 30), "{verdicts:?}");
}
