use egison::prelude::*;

fn main() {
    is_match!(&(1, 2), Eql, (_, _, .., 2));
}
