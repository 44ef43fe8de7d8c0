use egison::prelude::*;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, ExprCall, ExprMethodCall, ExprPath, Ident, Token};

#[derive(Default)]
struct Lint(Vec<String>);

impl Visit<'_> for Lint {
    fn visit_expr_call(&mut self, call: &ExprCall) {
        if is_match!(&call.args, Multiset(Eql), [$a, #a, ..]) {
            self.0.extend(match_first(
                &call.func,
                Eql,
                mc!(Expr::Path(ExprPath { path: ?syn::Path::get_ident -> Some($name), .. }) => name.to_string()),
            ));
        }
        visit::visit_expr_call(self, call);
    }
}

#[test]
fn a_lint_finds_the_same_argument_twice() {
    let mut lint = Lint::default();
    lint.visit_file(
        &syn::parse_str("fn f() { min(a.b, 1, a.b); max(a, b); g(swap(x, x)); }").unwrap(),
    );
    assert_eq!(lint.0, ["min", "swap"]);
}

#[test]
fn punctuated_is_a_list_under_eql_and_anything_under_as() {
    let call: Expr = syn::parse_str("x.expect(a, b, a)").unwrap();
    assert!(
        is_match!(&call, Eql, Expr::MethodCall(ExprMethodCall { method: "expect", args: [$a, _, #a], .. }))
    );
    assert!(!is_match!(&call, Eql, Expr::MethodCall(ExprMethodCall { args: [$a, #a, _], .. })));
    let found = match_first(
        &call,
        Eql,
        mc!(
            Expr::MethodCall(ExprMethodCall { args: $all @ [$a, #a, _] as Multiset(Eql), .. }) => all.trailing_punct()
        ),
    );
    assert_eq!(found, Some(false));
}

#[test]
fn identifiers_compare_with_text() {
    let names = syn::parse::Parser::parse_str(
        Punctuated::<Ident, Token![,]>::parse_terminated,
        "a, self_, b",
    )
    .unwrap();
    let after = match_first(&names, List(Eql), mc!([.., "self_", $next, ..] => next.to_string()));
    assert_eq!(after.unwrap(), "b");
    let wanted = ["b".to_string(), "c".to_string()];
    let common =
        match_all((&wanted, &names), (List(Eql), Set(Eql)), mc!(([.., $w, ..], [#w, ..]) => w));
    assert!(common.eq(["b"]));
    let flipped =
        match_all((&names, &["b", "c"]), (Set(Eql), Set(Eql)), mc!(([$n, ..], [#n, ..]) => n));
    assert!(flipped.eq(["b"]));
}
