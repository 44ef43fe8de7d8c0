use egison::prelude::*;

fn main() {
    let items = &mut vec![1];
    match_first(items, List(Eql), mc!([$x] => x));
}
