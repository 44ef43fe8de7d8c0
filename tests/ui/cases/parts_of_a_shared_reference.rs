use egison::prelude::*;

fn main() {
    let mut items = vec![1, 1];
    take_first!(&items, List(Eql), [$x, #x]);
    take_first!(&mut items[..], List(Eql), [$x, #x]);
}
