use egison::prelude::*;

enum Shape {
    Box(i32, i32),
}

fn main() {
    is_match!(&Shape::Box(1, 2), Eql, Shape::Box(1));
}
