use egison::prelude::*;

fn main() {
    rewrite(&mut 1u8, |_| None);
}
