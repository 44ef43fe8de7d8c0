use egison::prelude::*;

#[derive(Matcher)]
#[matcher(title = Other)]
struct Card(i32);

fn main() {
    is_match!(&Card(1), CardMatcher, Card(1));
}
