use egison::prelude::*;

fn main() {
    is_match!("a", List(Eql), loop (_ in 0.., longest, longest) { _ : ... } then { _ });
}
