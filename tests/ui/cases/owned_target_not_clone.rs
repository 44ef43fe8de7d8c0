use egison::prelude::*;

struct Card;

fn main() {
    let cards = vec![Card];
    is_match!(cards, List(Something), [_]);
}
