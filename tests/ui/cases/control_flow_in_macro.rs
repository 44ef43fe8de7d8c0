use egison::prelude::*;

macro_rules! hide {
    ($e:expr) => {
        $e
    };
}

fn main() {
    is_match!(&1, Eql, _ if hide!(Some(true)?));
    is_match!(&1, Eql, _ if hide!(return None));
    is_match!(&[Some(1)], Set(Eql), (Some(_) & #(Option::from(1 + hide!(Some(0)?)))) : _);
    is_match!(&1, Eql, loop (j in 0..3) { #(if j == 1 { hide!(continue) } else { 1 }) & ... } then { _ });
}
