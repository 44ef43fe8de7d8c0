use egison::prelude::*;

fn main() {
    is_match!(&Box::new(1), Eql, *1);
}
