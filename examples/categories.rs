//! Finds every path to a leaf in a tree of categories: a loop that goes down through children.

use egison::prelude::*;

#[derive(Matcher)]
enum Tree {
    Leaf(&'static str),
    Node(&'static str, #[matcher(Multiset(TreeMatcher))] Vec<Tree>),
}

fn group(name: &'static str, languages: &[&'static str]) -> Tree {
    Tree::Node(name, languages.iter().copied().map(Tree::Leaf).collect())
}

fn main() {
    let functional = vec![
        group("Strictly typed", &["OCaml", "Haskell", "Curry", "Coq"]),
        group("Dynamically typed", &["Egison", "Lisp", "Scheme", "Racket", "Clojure"]),
    ];
    let kinds = vec![
        group("Pattern-matching-oriented", &["Egison"]),
        Tree::Node("Functional language", functional),
        group("Logic programming", &["Prolog", "LiLFeS", "Curry"]),
        group("Object oriented", &["C++", "Java", "Ruby", "Python", "OCaml"]),
    ];
    let tree = Tree::Node("Programming language", kinds);

    let paths = match_all(
        &tree,
        TreeMatcher,
        mc!(
            loop (i in 0..) { Tree::Node($category[i], ... : _) } then { Tree::Leaf("Egison") }
                => category.to_vec()
        ),
    );
    paths.for_each(|path| println!("{}", path.join(" > ")));
}
