use egison::prelude::*;

fn main() {
    let clauses = mc!($x : _ => *x);
    match_first(&[1, 2], List(Eql), clauses);
}
