use egison::prelude::*;

fn main() {
    take_first!(&mut vec![1, 1], Set(Eql), $x : #x : []);
}
