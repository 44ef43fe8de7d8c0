use egison::prelude::*;

fn main() {
    match_first(&Some(1), Eql, mc!(Nome => ()));
}
