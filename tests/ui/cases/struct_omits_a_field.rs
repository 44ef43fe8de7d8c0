use egison::prelude::*;

struct Point {
    x: i32,
    y: i32,
}

fn main() {
    is_match!(&Point { x: 1, y: 2 }, Eql, Point { x: 1 });
}
