#[allow(dead_code)]
#[path = "../../examples/peephole.rs"]
mod example;

use proptest::prelude::*;

use crate::run;
use example::Op::{self, *};

/// The stack and the variables at the end. The stack starts deep enough for any program here.
fn execute(program: &[Op]) -> (Vec<i64>, [i64; 2]) {
    let (mut stack, mut variables) = (Vec::from_iter(2..100), [-7, 11]);
    for op in program {
        let [top, under] = [(); 2].map(|()| stack.pop().unwrap());
        stack.extend(match *op {
            Push(n) => vec![under, top, n],
            Load(x) => vec![under, top, variables[usize::from(x)]],
            Store(x) => {
                variables[usize::from(x)] = top;
                vec![under]
            }
            Dup => vec![under, top, top],
            Swap => vec![top, under],
            Pop => vec![under],
            Neg => vec![under, top.wrapping_neg()],
            Add => vec![under.wrapping_add(top)],
            Mul => vec![under.wrapping_mul(top)],
        });
    }
    (stack, variables)
}

#[test]
fn the_peephole_optimiser_keeps_a_programs_meaning() {
    assert!(run("peephole", &[]).unwrap().ends_with("after: [Load(0), Dup, Store(1)]"));
    let op = prop_oneof![
        1 => (-1..3i64).prop_map(Push),
        1 => (0..2u8).prop_flat_map(|x| prop::sample::select(vec![Load(x), Store(x)])),
        2 => prop::sample::select(&[Dup, Swap, Pop, Neg, Add, Mul][..]),
    ];
    let saved = std::cell::Cell::new(0);
    proptest!(|(program in prop::collection::vec(op, 0..60))| {
        let mut shorter = program.clone();
        example::optimise(&mut shorter);
        saved.update(|saved| saved + program.len() - shorter.len());
        prop_assert_eq!(execute(&shorter), execute(&program));
    });
    assert!(saved.get() > 500, "{saved:?}");
}
