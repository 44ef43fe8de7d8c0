use egison::prelude::*;

fn main() {
    match_first(&5, List(Eql), mc!($x => x));
}
