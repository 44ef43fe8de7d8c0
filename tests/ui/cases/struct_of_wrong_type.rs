use egison::prelude::*;

#[derive(Matcher)]
struct Card(char, i32);

fn main() {
    match_first(&Card('s', 1), Eql, mc!(Some($n) => n));
}
