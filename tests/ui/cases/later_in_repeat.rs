use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(loop (_ in 0..2) { later(1) : ... } then { _ } => ()));
}
