use egison::prelude::*;
use serde_json::{Value, json};

#[test]
fn objects_and_arrays() {
    let document = json!({ "id": 7, "ok": true, "tags": ["x", { "name": "y" }] });
    check!(&document, Eql, {
        Value::Object([("id", 7), ("ok", true), ("tags", Value::Array($tag : _ as Multiset(Eql)))] as Map(Eql)) => tag.to_string()
    }, r#""\"x\"" "{\"name\":\"y\"}""#);
    assert!(is_match!(
        document["tags"][1].as_object().unwrap(),
        Map(Eql),
        [("name", "y" & Value::String("y"))]
    ));
}

#[test]
fn numbers_compare_by_value() {
    for ten in [json!(10), json!(10.0)] {
        assert!(
            is_match!(&ten, Eql, 10 & 10.0 & 10u8 & 10i128 & 10f32 & #(&10usize) & Value::Number(10))
        );
        assert!(is_match!(&ten, Eql, !11 & !10.5 & !-10 & !"10" & !#(f64::NAN)));
    }
    assert!(is_match!(&json!([-3.0, -0.0, 0.5]), Eql, Value::Array([-3, 0, !0 & !1] as List(Eql))));
    // These differ, though the first rounds to the second.
    assert!(is_match!(&json!((1u64 << 53) + 1), Eql, !9007199254740992.0 & 9007199254740993u64));
    assert!(is_match!(&json!(2f64.powi(64)), Eql, !#(u64::MAX) & #(1u128 << 64)));
    assert!(
        is_match!(&json!([2f64.powi(128), -1e300]), Eql, Value::Array([!#(u128::MAX), !#(i128::MIN)] as List(Eql)))
    );
}

#[test]
fn ranges_hold_numbers_only() {
    let items =
        [json!(-1), json!(1), json!(2.5), json!(3.0), json!(u64::MAX), json!("2"), json!(null)];
    let within = match_all(
        &items,
        Multiset(Eql),
        mc!(
            ($n & 1..3) : _ => n.to_string(),
            ($n & Value::Number(..=-0.5 | 3..)) : _ => n.to_string(),
        ),
    );
    assert!(within.eq(["1", "2.5", "-1", "3.0", "18446744073709551615"]));
}

#[test]
fn two_json_values_compare_as_serde_json_has_it() {
    assert!(is_match!(&json!([10]), Eql, #(json!([10])) & !#(json!([10.0]))));
}
