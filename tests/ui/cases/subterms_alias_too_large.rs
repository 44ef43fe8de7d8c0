use egison::prelude::*;

type Five<T> = (T, T, T, T, T);
type Grid = Five<Five<Five<Box<Expr>>>>;

#[derive(Subterms)]
struct Expr(Option<Grid>);

fn main() {
}
