use egison::prelude::*;

fn main() {
    match_first(&[1u8, 2], List(Eql), mc!(_ ++ "two" : _ => ()));
}
