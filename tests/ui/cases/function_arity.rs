use egison::prelude::*;

pattern_fn! { twin(first, rest) = ($x & ~first) : #x : ~rest; }

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(twin!($x) => x));
}
