//! The derives' output names nothing from std's prelude.
#![no_implicit_prelude]

use ::egison::{Matcher, Subterms};
use ::std::boxed::Box;
use ::std::rc::Rc;
use ::std::vec::Vec;

#[derive(::core::clone::Clone, Matcher, Subterms)]
enum Tree<'a, T> {
    Leaf(&'a str, #[matcher(::egison::Mod(3))] u8, T),
    Node(Box<Self>, #[matcher(::egison::Multiset(TreeMatcher))] Vec<Rc<Self>>),
}

#[derive(Matcher, Subterms)]
struct Plain(u8, #[matcher(::egison::List(PlainMatcher))] Vec<Plain>);

#[::core::prelude::v1::test]
fn both_derives_work() {
    let tree = |n| Tree::Node(Box::new(Tree::Leaf("", n, 'x')), Vec::new());
    let (mut children, plain) = (0, Plain(1, ::std::vec![Plain(2, Vec::new())]));
    tree(1).for_each_child(|_| children += 1);
    plain.for_each_child(|child| children += child.0);
    ::core::assert_eq!(children, 3);
    ::core::assert!(::egison::ValuePat::matches_value(&TreeMatcher, &&tree(1), &tree(4)));
}
