use egison::prelude::*;

fn main() {
    let items = vec![1, 2, 3];
    match_as!(items, Multiset(Eql), { [$x, #x] => *x, _ => 0 });
}
