use egison::prelude::*;

fn main() {
    match_first(&[1u8, 2], List(Eql), mc!($x : #(x.to_string()) : _ => x));
}
