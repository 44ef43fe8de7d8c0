#![deny(unused_variables)]

use egison::prelude::*;

fn main() {
    match_first(&[1, 2, 3], List(Eql), mc!($x : $unused : #x : _ | $unused : $x : _ => ()));
}
