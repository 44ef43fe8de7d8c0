use egison::prelude::*;

pattern_fn! { head(first) = ~frist : _; }

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(head!($x) => x));
}
