use egison::prelude::*;

const ACE: i32 = 1;

fn main() {
    is_match!(&13, Mod(12), ACE);
}
