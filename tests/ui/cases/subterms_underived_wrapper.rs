use egison::prelude::*;

struct Spanned<T>(T, usize);

#[derive(Subterms)]
struct Expr(Vec<(Expr, Spanned<Expr>)>);

fn main() {
}
