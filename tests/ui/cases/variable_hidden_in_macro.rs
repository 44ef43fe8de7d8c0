use egison::prelude::*;

macro_rules! last_segment {
    ($first:ident :: $last:ident) => {
        $last
    };
}

fn main() {
    let x = &0;
    match_first(&1, Eql, mc!($x => last_segment!(a::x) + 1));
}
