use egison::prelude::*;

use std::collections::BTreeMap;

#[derive(Subterms)]
enum Expr {
    Keyed(BTreeMap<Expr, u8>),
    Function(fn() -> Expr),
    Cell(Box<std::cell::RefCell<Expr>>),
}

fn main() {
}
