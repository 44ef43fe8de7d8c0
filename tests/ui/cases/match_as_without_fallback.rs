use egison::prelude::*;

fn main() {
    match_as!(&[1, 2], List(Eql), { [] => 0, $x : _ => *x });
}
