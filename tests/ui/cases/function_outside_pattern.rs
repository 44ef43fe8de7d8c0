use egison::prelude::*;

pattern_fn! { nonempty() = ![]; }

fn main() {
    nonempty!();
}
