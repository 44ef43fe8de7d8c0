use egison::prelude::*;
use toml::{Table, Value};

fn tables() -> [Table; 2] {
    [
        "name = 'a'\nport = 80\ntags = ['x', 'y']\n[tls]\non = true",
        "port = 80\nname = 'b'\nuser = 'c'",
    ]
    .map(|text| text.parse().unwrap())
}

#[test]
fn keys_common_to_two_tables() {
    let [a, b] = tables();
    let keys = match_all((&a, &b), (Map(Eql), Map(Eql)), mc!(([($k, _), ..], [(#k, _), ..]) => k));
    assert!(keys.eq(["name", "port"]));
    let same = match_all((&a, &b), Eql, mc!(([($k, $v), ..], [(#k, #v), ..]) => k));
    assert!(same.eq(["port"]));
}

#[test]
fn a_query_needs_no_matcher() {
    let [a, _] = tables();
    let first = match_first(
        &a,
        Eql,
        mc!(
            [("tls", Value::Table([("on", Value::Boolean(true))])), ("tags", Value::Array([Value::String($first), ..])), ..] => first
        ),
    );
    assert_eq!(first.unwrap(), "x");
}

#[test]
fn neither_does_one_on_json() {
    use serde_json::{Value, json};
    let post = json!({"id": 1, "tags": ["rust", "macro"]});
    let first = match_first(
        &post,
        Eql,
        mc!(Value::Object([("tags", Value::Array([$first, ..])), ..]) => first),
    );
    assert_eq!(first.unwrap(), "rust");
}
