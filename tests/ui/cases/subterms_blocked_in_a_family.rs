use egison::prelude::*;

type Link = std::rc::Rc<std::cell::RefCell<Expr>>;

#[derive(Subterms)]
struct Expr(Kind);

#[derive(Subterms)]
enum Kind {
    Neg { inner: Link },
}

fn main() {
}
