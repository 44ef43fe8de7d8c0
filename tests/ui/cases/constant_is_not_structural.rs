use egison::prelude::*;

const EMPTY: String = String::new();

fn main() {
    is_match!(&String::new(), Eql, EMPTY);
}
