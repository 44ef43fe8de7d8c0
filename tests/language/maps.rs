use std::collections::{BTreeMap, HashMap};

use egison::prelude::*;

#[test]
fn a_map_pattern_is_closed_without_a_rest() {
    let map = HashMap::from([(1, 2), (3, 4)]);
    check!(&map, Map(Eql), { [(1, $x)] => x }, "");
    check!(&map, Map(Eql), { [(1, $x), ..] => x }, "2");
    check!(&map, Map(Eql), { [] => () }, "");
    check!(&map, Map(Eql), { [(3, $x), (1, $y)] => (x, y) }, "(4,2)");
    check!(&map, Map(Eql), { [(5, _), ..] | [(1, _), (1, _), ..] => () }, "");
    check!(&map, Map(Eql), { (1, _) : $rest => rest }, "[(3,4)]");
}

#[test]
fn values_go_by_the_inner_matcher() {
    let graph = BTreeMap::from([("a".to_string(), vec!["b", "c"]), ("b".to_string(), vec!["a"])]);
    check!(&graph, Map(Multiset(Eql)), { ($x, $y : _) : (#y, #x : _) : _ => (x, y) }, r#"("a","b") ("b","a")"#);
    let swapped = HashMap::from([("b", ["a"].to_vec()), ("a", ["c", "b"].to_vec())]);
    assert!(is_match!(&graph, Map(Multiset(Eql)), #swapped));
    assert!(!is_match!(&graph, Map(List(Eql)), #swapped));
}

#[test]
fn a_result_outlives_its_key() {
    fn get<'a>(map: &'a HashMap<&'a str, i32>, key: &str) -> Option<&'a i32> {
        match_first(map, Map(Eql), mc!((#key, $value) : _ => value))
    }
    assert_eq!(get(&HashMap::from([("k", 1)]), &String::from("k")), Some(&1));
}
