use egison::prelude::*;

fn main() {
    let items = vec![1, 2, 3];
    for x in match_all(items, Multiset(Eql), mc!($x : #(x + 1) : _ => x)) {
        println!("{x}");
    }
}
