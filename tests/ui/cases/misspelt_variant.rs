use egison::prelude::*;

enum Suit {
    Heart,
}

use Suit::Heart;

fn main() {
    is_match!(&Heart, Eql, Haert);
}
