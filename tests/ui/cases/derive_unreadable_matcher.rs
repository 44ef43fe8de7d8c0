use egison::prelude::*;

#[derive(Matcher)]
struct Card(#[matcher(ranks())] i32);

fn main() {
    is_match!(&Card(1), CardMatcher, Card(1));
}
