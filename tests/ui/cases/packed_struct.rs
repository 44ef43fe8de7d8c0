use egison::prelude::*;

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Header {
    kind: u8,
    length: u32,
}

fn main() {
    is_match!(&Header { kind: 1, length: 2 }, Eql, Header { kind: 1, length: 2 });
}
