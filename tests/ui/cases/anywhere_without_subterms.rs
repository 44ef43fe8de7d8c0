use egison::prelude::*;

struct Tree(Vec<Tree>);

fn main() {
    is_match!(&Tree(vec![]), Eql, **Tree([]));
}
