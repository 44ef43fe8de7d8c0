use std::collections::HashMap;

use egison::prelude::*;
use smallvec::SmallVec;
use tokio::task::yield_now;

fn spawned<T: Send + 'static>(task: impl Future<Output = T> + Send + 'static) -> T {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.block_on(runtime.spawn(task)).unwrap()
}

/// Collects a search with an `.await` after each result.
macro_rules! awaiting {
    ($search:expr) => {{
        let mut all = Vec::new();
        for result in $search {
            yield_now().await;
            all.push(result);
        }
        all
    }};
}

#[derive(Subterms)]
struct Tree(u8, Vec<Tree>);

#[test]
fn subterms_and_parts_are_held_across_an_await() {
    let seen = spawned(async {
        let (tree, text) = (Tree(1, vec![Tree(2, vec![])]), String::from("abaca"));
        let labels = awaiting!(match_all(&tree, Eql, mc!(**Tree($label, _) => *label)));
        (labels, awaiting!(find_all!(&text, List(Eql), { [$a, .., #a] => a })))
    });
    assert_eq!(seen, (vec![1, 2], vec![(0..3, 'a')]));
}

#[test]
fn every_search_runs_in_a_spawned_task() {
    spawned(async {
        let items = vec![1, 5, 2, 4];
        assert_eq!(
            awaiting!(match_all(&items, Multiset(Eql), mc!($x : #(x + 1) : _ => *x))),
            [1, 4]
        );
        assert_eq!(
            awaiting!(match_all_bfs(&items, Multiset(Eql), mc!($x : #(x + 1) : _ => *x))),
            [1, 4]
        );
        assert_eq!(awaiting!(match_all(&items, List(Eql), mc!([.., $x] => *x)).budget(9)), [Ok(4)]);
        assert_eq!(
            awaiting!(match_all_bfs(&items, HashMultiset, mc!(5 : $r => r.len())).budget(9)),
            [Ok(3)]
        );
    });
}

#[test]
fn so_does_every_kind_of_pattern() {
    spawned(async {
        let (text, stop) = (String::from("a=1;b=2"), ';');
        let pieces = match_all(
            &text,
            List(Eql),
            mc!(
                _ ++ $k : '=' ++ $v ++ (#stop : _ | []) if let Ok(n) = v.parse::<u8>() => (k, n),
                loop (i in 0..) { $c[i] : ... } then { ';' : !(_ ++ 'z' : _) } => (c[0], 0),
                loop (i in 0..2) { $c[i] : ... } then { _ } => (c[1], 0),
            ),
        );
        assert_eq!(awaiting!(pieces), [('a', 1), ('b', 2), ('a', 0), ('=', 0)]);
        let (ages, names) =
            (HashMap::from([("ann", 3)]), SmallVec::<[&str; 2]>::from(["bo", "ann"]));
        let queue = std::collections::LinkedList::from([3, 4]);
        let joined = match_all(
            (&names, &ages, &queue),
            Eql,
            mc!(
                ([.., $name, ..], [(#name, $age), ..], [.., #age, $next, ..]) => *next
            ),
        );
        assert_eq!(awaiting!(joined), [4]);
        let naturals = LazyList::new(1..);
        assert_eq!(
            awaiting!(match_all(&naturals, List(Eql), mc!([.., $x, #(x * 2), ..] => *x)).take(1)),
            [1]
        );
    });
}

#[test]
fn an_arm_may_await() {
    let length = spawned(async {
        let words = vec!["go".to_string(), "far".to_string()];
        match_as!(words.as_slice(), Eql, {
            ["go", $place] => {
                yield_now().await;
                place.len()
            }
            _ => 0,
        })
    });
    assert_eq!(length, 3);
}
