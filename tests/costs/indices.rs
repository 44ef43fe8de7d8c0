//! A choice that is entered again and again looks its value up.

use std::collections::{BTreeMap, HashMap};

use egison::prelude::*;

use crate::growth::{Growth, after, assert_growth, letter, letters, steps};

#[test]
fn an_element_is_looked_up_in_every_finite_target() {
    costs!(Planned on Slice, VecDeque, String, BTreeSet, HashSet, LinkedList, Bag, Run; |t, n| {
        count!(t, Multiset(Eql), [$a, $_b & #(after(a)), ..]) == n - 1
    });
    costs!(Planned on Slice, VecDeque, String, BTreeSet, LinkedList; |t, n| {
        count!(t, List(Eql), _ ++ $x : !(_ ++ ($_y & #x) : _)) == n
    });
    costs!(Planned on Slice; |t, n| {
        count!(t, Set(Eql), $a : #(after(a).max('a')) : _) == n - 1
            && count!(t, HashMultiset, [$a, $_b & #(after(a)), ..]) == n - 1
            && count!(t, List(Eql), _ ++ $x : !(_ ++ #x : _)) == n
            && count!(t, List(Eql), later(!(_ ++ #x : _)) ++ $x : _) == n
            && count!(t, List(Eql), _ ++ $x : _ ++ #(after(x)) : _) == n - 1
    });
}

#[test]
fn an_iterable_is_listed_once_however_often_its_pattern_is_reached() {
    costs!(Planned on LinkedList; |t, n| {
        count!((t, t), Eql, ([.., $a, ..], [.., #(after(a)), ..])) == n - 1
            && count!((t, t), (Set(Eql), Multiset(Eql)), ([$a, ..], [#a, ..])) == n
            && count!(&Some((t, t)), Eql, Some(([.., $a, ..], [#a, ..] as HashMultiset))) == n
    });
    assert_growth("an index map", Growth::Planned, &|n| {
        let next = indexmap::IndexMap::<_, _>::from_iter((0..n).map(|key| (key, key + 1)));
        steps(&|| count!(&next, Map(Eql), [(_, $b), (#b, _), ..]) == n - 1)
    });
}

#[test]
fn so_it_is_in_an_iterator_and_in_an_owned_collection() {
    assert_growth("owned", Growth::Planned, &|n| {
        let (map, text) =
            (BTreeMap::from_iter((0..n).map(|key| (key, key))), String::from_iter(letters(n)));
        steps(&|| {
            count!(map.values(), Multiset(Eql), [$a, #(a + 1), ..]) == n - 1
                && count!(0..n, List(Eql), [.., $a, .., #(a + 1), ..]) == n - 1
                && count!(&map, Eql, ?BTreeMap::clone -> [($a, _), (#(a + 1), _), ..]) == n - 1
                && count!(&text, Eql, ?String::clone -> [.., $a, .., #(after(a)), ..]) == n - 1
        })
    });
}

#[test]
fn a_guards_call_is_asked_again_after_each_result() {
    costs!(Planned on Slice; |t, n| {
        count!(t, Multiset(Eql), [$a, $b, ..] if *b == after(a)) == n - 1
    });
}

/// The upper half of each key is the constant by which foldhash multiplies, unless that is random.
#[test]
fn no_keys_cancel_the_hash_seed() {
    assert_growth("crafted keys", Growth::Planned, &|n| {
        let keys = Vec::from_iter((0..n as u128).map(|low| 0xc0ac_29b7_c97c_50dd << 64 | low));
        steps(&|| {
            count!(&keys, HashMultiset, [$x, #x, ..]) + count!(&keys, Multiset(Eql), [$x, #x, ..])
                == 0
        })
    });
}

pattern_fn! { then_next(rest) = $x : #(after(x)) : ~rest; }

#[test]
fn so_it_is_in_a_loop_and_in_a_pattern_function() {
    costs!(Planned on Slice; |t, n| {
        count!(t, Multiset(Eql), then_next!(_)) == n - 1
            && count!(t, Multiset(Eql), $x[0] : loop (i in 1..4) { (#(after(x[i - 1])) & $x[i]) : ... } then { _ }) == n - 3
    });
}

#[test]
fn so_it_is_in_every_depth_first_driver() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    fn successors<'a>() -> impl Clauses<Multiset<Eql>, &'a [char], Item = char> + Copy + Send {
        mc!([$a, #(after(a)), ..] => *a)
    }
    costs!(Planned on Slice; |t, n| {
        let search = || match_all(t, Multiset(Eql), successors());
        search().last() == Some(letter(n - 2))
            && search().nth(n - 2).is_some()
            && search().budget(usize::MAX).count() == n - 1
            && !is_match!(t, Multiset(Eql), [$a, #a, ..])
    });
    assert_growth("parallel", Growth::Planned, &|n| {
        use rayon::prelude::*;
        let items = crate::growth::letters(n);
        pool.install(|| {
            steps(&|| par_match_all(&items[..], Multiset(Eql), successors()).count() == n - 1)
        })
    });
}

struct Order {
    customer: String,
    day: usize,
}

enum Record {
    Customer { name: String, since: (usize, f32) },
    Blank,
}

#[test]
fn fields_are_joined_in_the_pattern_or_in_the_guard() {
    assert_growth("joins", Growth::Planned, &|n| {
        let orders = Vec::from_iter((0..n).map(|at| Order { customer: format!("c{at}"), day: at }));
        let customer =
            |at: usize| Record::Customer { name: format!("c{}", n - at), since: (n - at, 0.0) };
        let records = Vec::from_iter((0..n).map(|_| Record::Blank).chain((0..n).map(customer)));
        let (both, bags) = ((&orders, &records), (Multiset(Eql), Multiset(Eql)));
        steps(&|| {
            count!(both, bags, ([Order { $customer, .. }, ..], [Record::Customer { name: #customer, .. }, ..]))
                == n - 1
                && count!(both, bags, ([$o, ..], [Record::Customer { since: (#(o.day + 1), _), .. }, ..]))
                    == n
                && count!(both, bags, ([$o, ..], [Record::Customer { $since, .. }, ..]) if since.1 < 1.0 && o.day == since.0)
                    == n - 1
                && count!(&orders, Set(Something), [$a, $b, ..] if a.customer == b.customer) == n
                && count!(&orders, Multiset(Something), [$a, $b, ..] if a.day + 1 == b.day) == n - 1
        })
    });
}

struct Sides<T> {
    left: Vec<char>,
    right: T,
}

#[test]
fn a_later_field_is_listed_and_indexed_once() {
    assert_growth("listed", Growth::Planned, &|n| {
        let right = std::collections::LinkedList::from_iter(letters(n));
        let sides = Sides { left: letters(n), right };
        steps(&|| count!(&sides, Eql, Sides { left: [.., $a, ..], right: [.., #a, ..] }) == n)
    });
    assert_growth("indexed", Growth::Linear, &|n| {
        let sides = Sides { left: letters(n), right: letters(n) };
        steps(&|| {
            count!(&sides, Eql, Sides { left: [.., $a, ..], right: [#a, ..] as HashMultiset }) == n
        })
    });
}

/// Each coordinate alone would leave a row of the grid to scan.
#[test]
fn several_fields_make_one_key() {
    assert_growth("grid", Growth::Planned, &|n| {
        let cells = Vec::from_iter((0..n).map(|at| (at % 2, at / 2)));
        steps(&|| {
            count!(&cells, Set(Eql), [($x, $y), (#x, #y), ..]) == n
                && count!(&cells, Multiset(Eql), [($x, $y), (#(1 - x), #(y + 1)), ..]) == n - 2
                && count!(&cells, Multiset(Eql), [($x, $y), #(1 - x, y), ..]) == n
        })
    });
}

#[test]
fn triangles_are_found_edge_by_edge() {
    assert_growth("triangles", Growth::Planned, &|n| {
        let edges = Vec::from_iter((0..n).map(|at| (at, at / 3 * 3 + (at + 1) % 3)));
        steps(&|| count!(&edges, Multiset(Eql), [($a, $b), (#b, $c), (#c, #a), ..]) == n)
    });
}

#[test]
fn a_maps_values_are_looked_up() {
    assert_growth("maps", Growth::Planned, &|n| {
        let sorted = BTreeMap::from_iter((0..n).map(|at| (at, at + 1)));
        let hashed = HashMap::<_, _>::from_iter(sorted.clone());
        steps(&|| {
            count!(&sorted, Map(Eql), [($k, _), (_, #k), ..]) == n - 1
                && count!(&hashed, Map(Eql), [($k, _), (_, #k), ..]) == n - 1
        })
    });
}

#[test]
fn bytes_are_searched_without_reading_them_one_by_one() {
    for n in [300, 3000] {
        let (line, end) = ([b"\r a".repeat(n), b"\r\n\0".to_vec()].concat(), vec![b'\r', b'\n']);
        let four_searches = steps(&|| {
            match_first(
                &line,
                List(Eql),
                mc!($h ++ b"\r\n" ++ _ & _ ++ #end ++ _ & _ ++ 0 : _ & [.., b'\n', ..] => h.len()),
            ) == Some(3 * n)
        });
        assert!(four_searches.unwrap() < line.len() / 3, "{four_searches:?}");
    }
}

#[test]
fn an_index_takes_over_from_a_search_for_bytes_that_is_made_again_and_again() {
    costs!(Planned on Slice of vec![b'a'; n]; |t, n| {
        count!(t, List(Eql), _ ++ $x : !(_ ++ #(x + 1) : _)) == n
    });
    costs!(Planned on String; |t, n| {
        !is_match!(t, List(Eql), _ ++ $x : _ ++ #x : _)
            && count!(t, List(Eql), _ ++ $x : _ ++ #(after(x)) : _) == n - 1
    });
    costs!(Planned on String of [letters(n), letters(n)].concat(); |t, n| {
        count!(t, List(Eql), _ ++ $x : !(_ ++ #x : _)) == n
    });
}
