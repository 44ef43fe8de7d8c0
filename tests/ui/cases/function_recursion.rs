use egison::prelude::*;

pattern_fn! {
    even() = [] | _ : odd!();
    odd() = _ : even!();
}

fn main() {
    is_match!(&[1, 2], List(Eql), even!());
}
