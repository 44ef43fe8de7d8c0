use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(#("1".parse::<i32>().ok()?) : _ => ()));
}
