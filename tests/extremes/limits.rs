//! Patterns at the stated limits compile under the default `recursion_limit`.

use egison::prelude::*;

#[test]
fn many_variables() {
    let items = Vec::from_iter(0..64);
    let sum = match_first(
        &items,
        Multiset(Eql),
        mc!(
            [$x0, $x1, $x2, $x3, $x4, $x5, $x6, $x7, $x8, $x9, $x10, $x11, $x12, $x13, $x14, $x15, $x16, $x17, $x18, $x19, $x20, $x21, $x22, $x23, $x24, $x25, $x26, $x27, $x28, $x29, $x30, $x31, $x32, $x33, $x34, $x35, $x36, $x37, $x38, $x39, $x40, $x41, $x42, $x43, $x44, $x45, $x46, $x47, $x48, $x49, $x50, $x51, $x52, $x53, $x54, $x55, $x56, $x57, $x58, $x59, $x60, $x61, $x62, $x63]
            => [x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, x31, x32, x33, x34, x35, x36, x37, x38, x39, x40, x41, x42, x43, x44, x45, x46, x47, x48, x49, x50, x51, x52, x53, x54, x55, x56, x57, x58, x59, x60, x61, x62, x63].into_iter().sum::<i32>()
        ),
    );
    assert_eq!(sum, Some(2016));
}

#[test]
fn many_variables_keep_their_values() {
    check!("abcdefghijkb", List(Eql), {
        [$a, $b, $c, $d, $e, $f] ++ ($g : $h : _ | _ : $h : $g : _) & _ ++ [$i, $j, $k, #b] if a < k
            => String::from_iter([a, b, c, d, e, f, g, h, i, j, k])
    }, r#""abcdefghijk" "abcdefihijk""#);
}

#[test]
fn many_gaps() {
    let search = |items: &[u8]| {
        match_first(
            items,
            List(Eql),
            mc!(_ ++ 0 : _ ++ 1 : _ ++ 2 : _ ++ 3 : _ ++ 4 : _ ++ 5 : _ ++ 6 : _ ++ 7 : _ ++ 8 : _ ++ 9 : _ ++ 10 : _ ++ 11 : _ ++ 12 : _ ++ 13 : _ ++ 14 : _ ++ 15 : _ ++ 16 : _ ++ 17 : _ ++ 18 : _ ++ 19 : _ ++ 20 : _ ++ 21 : _ ++ 22 : _ ++ 23 : _ ++ 24 : _ ++ 25 : _ ++ 26 : _ ++ 27 : _ ++ 28 : _ ++ 29 : _ ++ 30 : _ ++ 31 : _ ++ 32 : _ ++ 33 : _ ++ 34 : _ ++ 35 : _ ++ 36 : _ ++ 37 : _ ++ 38 : _ ++ 39 : _ ++ 40 : _ ++ 41 : _ ++ 42 : _ ++ 43 : _ ++ 44 : _ ++ 45 : _ ++ 46 : _ ++ 47 : _ ++ 48 : _ ++ 49 : _ ++ 50 : _ ++ 51 : _ ++ 52 : _ ++ 53 : _ ++ 54 : _ ++ 55 : _ ++ 56 : _ ++ 57 : _ ++ 58 : _ ++ 59 : $rest => rest.len()),
        )
    };
    let items = Vec::from_iter((0..61).flat_map(|n| [99, n]));
    assert_eq!((search(&items), search(&items[..118])), (Some(2), None));
}

#[test]
fn deep_branching() {
    check!(&[0; 17], List(Eql), { (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : _ | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) | []) => () }, "()");
    check!(&[0; 17], List(Eql), { _ : loop (_ in 0..1) { (_ : loop (_ in 0..1) { (_ : loop (_ in 0..1) { (_ : loop (_ in 0..1) { (_ : loop (_ in 0..1) { (_ : loop (_ in 0..1) { (_) & _ : ... } then { _ }) & _ : ... } then { _ }) & _ : ... } then { _ }) & _ : ... } then { _ }) & _ : ... } then { _ }) & _ : ... } then { _ } => () }, "()");
}

#[test]
fn deep_nesting() {
    assert!(
        is_match!(&[0; 60], List(Eql), (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : (_ : [])))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))
    );
}

#[test]
fn many_fields_with_collection_patterns() {
    macro_rules! on_fields {
        ($($field:ident)*) => {{
            struct Wide { $($field: Vec<u8>),* }
            let matches = |first| is_match!(&Wide { $($field: vec![first, 2]),* }, Eql, Wide { $($field: [1, ..]),* });
            [matches(1), matches(0)]
        }};
    }
    let verdicts =
        on_fields!(a b c d e f g h i j k l m n o p q r s t u v w x y z aa ab ac ad ae af);
    assert_eq!(verdicts, [true, false]);
}
