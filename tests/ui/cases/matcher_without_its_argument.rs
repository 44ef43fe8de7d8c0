use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], Multiset, mc!($x : _ => x));
}
