use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], Set(Eql), mc!([$x, 2] => x));
}
