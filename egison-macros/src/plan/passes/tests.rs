//! For each pass, a plan before and after it.

use proc_macro2::Span;

use super::{PASSES, apply};
use crate::check::{self, Results};
use crate::functions::Table;
use crate::plan::logical::{Plan, Setting};
use crate::plan::lower::lower;
use crate::syntax::{self, Tokens};

const EXAMPLES: [(&str, &str); PASSES.len()] = [
    ("size_check", "[$x, _] => x"),
    ("feasibility", "[1, $x, Some(_), ..] => x"),
    ("preparation", "([$x, ..], [1, 2, 3, ..]) => x"),
    ("split_bounds", r#"("a" | "bc") ++ $x ++ #(f(1)) => x"#),
    ("seek", r#"$k ++ "=" ++ $x : #(x + 1) : _ => k"#),
    ("gap", "!(_ ++ 0 : _) ++ $rest => rest"),
    ("iteration", "loop (_ in 0..) { $x : (... ++ [#x] | 0 : ...) } then { [] } => ()"),
    ("for_all", "loop (j in 0..n) { !#(a[j]) & ... } then { $x } => x"),
    ("straight_line", "[Push($x), Pop] => x"),
    ("hash_index", "([$a, ..], [$b @ B { k: #(f(a)), .. }, ..]) if a.id == b.id => b"),
    ("failure_memo", "loop (_ in 0..) { 1 : ... | _ : 1 : ... } then { [] } => ()"),
    ("empty_repetition", "loop (_ in 0..) { _ ++ ... } then { [1] } => ()"),
    (
        "deferred_binding",
        "loop (i in 0..n) { (!#(a[i - 1]) & $a[i] & ?(|_| f(a[i]))) : ... } then { _ } => a",
    ),
    ("hoisting", "[$x, Some(#(f(x)))] => x"),
    ("backjump", "([$a, ..], [$b, $c, ..]) if b > 0 && b < c => a"),
    ("unrolling", "[$a, #a, _] => a"),
];

fn lowered(clause: &str, setting: Setting) -> Plan {
    let mut input = Tokens::new(clause.parse().unwrap(), Span::call_site());
    let parsed = syntax::clause_list(&mut input).unwrap().remove(0);
    lower(&check::clause(&parsed, &Table::default(), Results::Used).unwrap(), setting, 0)
}

#[test]
fn each_pass_rewrites_its_example() {
    for (at, (pass, (name, clause))) in PASSES.iter().zip(EXAMPLES).enumerate() {
        assert_eq!(pass.0, name);
        let is_ordered = name == "straight_line";
        let mut plan =
            lowered(clause, Setting { moves: false, wants_first: is_ordered, is_ordered });
        PASSES[..at].iter().for_each(|pass| apply(pass, &mut plan));
        let before = plan.to_string();
        apply(pass, &mut plan);
        assert_ne!(before, plan.to_string(), "{name}");
        insta::assert_snapshot!(name, format!("# before\n{before}\n# after\n{plan}"), clause);
    }
}

#[test]
fn each_spelling_of_a_join_gets_its_index() {
    for clause in [
        "([$a, ..], [$b, ..]) if a.k == b.k => ()",
        "([$a, ..], [$b, ..]) if b.k == a.k => ()",
        "([$a, ..], [B { k: #(a.k), .. }, ..]) => ()",
        "([A { $k, .. }, ..], [B { #k, .. }, ..]) => ()",
        "([A { $k, .. }, ..], [B { k: $j, .. }, ..]) if k == j => ()",
        "([$a, ..], [.., $b, ..]) if a.k == b.k => ()",
        "([$a, ..], [later(B { k: #(a.k), .. }), ..]) => ()",
    ] {
        let mut plan = lowered(clause, Setting::default());
        super::optimise(&mut plan);
        assert_eq!(plan.to_string().matches("index by").count(), 1, "{clause}");
    }
}

#[test]
fn the_worked_example_shows_real_plans() {
    let page = std::fs::read_to_string("../docs/architecture.md").unwrap();
    let blocks =
        Vec::from_iter(page.split("```text\n").skip(1).map(|it| it.split("```").next().unwrap()));
    let mut plan = lowered(blocks[0], Setting::default());
    assert_eq!(plan.to_string(), blocks[1]);
    super::optimise(&mut plan);
    assert_eq!(plan.to_string(), blocks[2]);
}
