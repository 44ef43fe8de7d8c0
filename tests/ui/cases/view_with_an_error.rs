use egison::prelude::*;

fn main() {
    view!(&[1, 2], List(Eql), $x : rest, else { return });
    println!("{x}");
}
