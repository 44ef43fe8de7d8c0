//! A peephole optimiser for a stack machine. Each rule names a few neighbouring instructions, and
//! what replaces them.

use egison::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Push(i64),
    Load(u8),
    Store(u8),
    Dup,
    Swap,
    Pop,
    Neg,
    Add,
    Mul,
}

use Op::{Add, Dup, Load, Mul, Neg, Pop, Push, Store, Swap};

/// Gives the number of replacements.
pub fn one_pass(program: &mut Vec<Op>) -> usize {
    replace_all!(program, List(Eql), {
        [Push($a), Push($b), Add] => [Push(a.wrapping_add(*b))],
        [Push($a), Push($b), Mul] => [Push(a.wrapping_mul(*b))],
        [Push(0), Add] | [Push(1), Mul] | [Neg, Neg] | [Swap, Swap] => [],
        [Push(_) | Load(_) | Dup, Pop] => [],
        [Load($x), Store(#x)] => [],
        [Store($x), Load(#x)] => [Dup, Store(*x)],
        [Swap, $op @ (Add | Mul)] => [*op],
    })
}

/// A replacement may make a new part with its neighbours, so it takes several passes.
pub fn optimise(program: &mut Vec<Op>) {
    while one_pass(program) > 0 {}
}

fn main() {
    let mut program = vec![Load(0), Push(3), Push(-2), Add, Swap, Mul, Neg, Neg, Store(1), Load(1)];
    println!("before: {program:?}");
    optimise(&mut program);
    println!(" after: {program:?}");
}
