use egison::prelude::*;

#[derive(Subterms)]
#[subterms(with(Stmt))]
struct Expr(Vec<Stmt>);

struct Stmt(Expr);

fn main() {
}
