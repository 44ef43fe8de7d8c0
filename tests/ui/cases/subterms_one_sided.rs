use egison::prelude::*;

#[derive(Subterms)]
#[subterms(with(Stmt))]
struct Expr(Vec<Stmt>);

#[derive(Subterms)]
struct Stmt(Expr);

fn main() {
}
