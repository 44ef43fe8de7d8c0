use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(seq { !(@ : _), _ } => ()));
}
