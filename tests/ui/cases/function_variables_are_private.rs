use egison::prelude::*;

pattern_fn! { twin() = $x : #x : _; }

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!(twin!() => x));
}
