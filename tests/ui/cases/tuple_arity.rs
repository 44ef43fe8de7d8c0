use egison::prelude::*;

fn main() {
    match_first(&(1, 2), (Eql, Eql), mc!(($x, _, _) => x));
}
