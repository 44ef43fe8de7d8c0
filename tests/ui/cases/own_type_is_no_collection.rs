use egison::prelude::*;

struct Hand(Vec<u8>);

fn main() {
    is_match!(&Hand(vec![1]), Multiset(Eql), [$a, #a, ..]);
}
