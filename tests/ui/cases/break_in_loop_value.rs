use egison::prelude::*;

fn main() {
    is_match!(&1, Eql, loop (j in 0..3) { #(if j == 1 { break } else { 1 }) & ... } then { _ });
}
