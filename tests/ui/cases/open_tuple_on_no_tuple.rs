use egison::prelude::*;

fn main() {
    is_match!(&1, Eql, (1, ..));
}
