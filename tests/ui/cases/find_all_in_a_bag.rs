use egison::prelude::*;

fn main() {
    find_all!(&[1, 1], Multiset(Eql), { [$x, #x] => *x }).count();
}
