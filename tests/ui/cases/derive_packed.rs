use egison::prelude::*;

#[derive(Matcher)]
#[repr(C, packed)]
struct Header {
    kind: u8,
    length: u32,
}

fn main() {
    is_match!(&1, Eql, 1);
}
