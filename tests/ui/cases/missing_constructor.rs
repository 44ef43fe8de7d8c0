use egison::prelude::*;

fn main() {
    match_first(&(1, 2), Eql, mc!(upair($x, _) => x));
}
