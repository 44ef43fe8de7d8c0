use egison::prelude::*;

fn main() {
    match_first(&[1i32, 2], List(Eql), mc!($n : loop (_ in 0..*n) { _ : ... } then { _ } => ()));
}
