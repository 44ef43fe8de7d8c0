use egison::prelude::*;

fn main() {
    is_match!(&std::collections::BTreeSet::from([1]), Eql, [.., 1]);
}
