use egison::prelude::*;

fn main() {
    let x = 1;
    match_first(&[1, 2], List(Eql), mc!(!($x : #x : _) => x));
}
