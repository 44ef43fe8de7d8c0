use egison::prelude::*;

fn main() {
    let mut items = vec![1u8, 1];
    replace_all!(&mut items, List(Eql), { [$x, #x] => *x });
    replace_all!(&mut items, List(Eql), { [$x, #x] => [x] });
}
