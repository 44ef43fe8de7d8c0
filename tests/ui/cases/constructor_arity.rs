use egison::prelude::*;

fn main() {
    match_first(&(1, 2), UnorderedPair(Eql), mc!(upair($x) => x));
}
