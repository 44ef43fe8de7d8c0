use egison::prelude::*;

fn main() {
    #[allow(non_snake_case)]
    let LIMIT = 1;
    is_match!(&2, Eql, LIMIT);
}
