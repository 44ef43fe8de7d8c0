use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], Something, mc!($x : $y : _ => (x, y)));
}
