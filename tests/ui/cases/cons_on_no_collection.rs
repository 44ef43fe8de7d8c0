use egison::prelude::*;

fn main() {
    match_first(&[1, 2], List(Eql), mc!([$x, _] : _ => x));
}
