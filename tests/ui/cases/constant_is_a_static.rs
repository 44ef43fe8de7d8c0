use egison::prelude::*;

static LIMIT: i32 = 1;

fn main() {
    is_match!(&2, Eql, LIMIT);
}
