use egison::prelude::*;

pattern_fn! { x8(p) = ~p & ~p & ~p & ~p & ~p & ~p & ~p & ~p; }

fn main() {
    is_match!(&[1], List(Eql), x8!(x8!(x8!(x8!(_)))));
}
