use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], Eql, mc!($x : $y : _ => (x, y)));
}
