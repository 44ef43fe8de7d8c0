use std::collections::HashSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use egison::prelude::*;
use rayon::prelude::*;

use crate::modes::panic_message;

fn on_threads<R: Send>(count: usize, run: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(run)
}

/// The first thread to arrive waits for a second, which comes only if the search was shared.
fn meet(threads: &Mutex<HashSet<std::thread::ThreadId>>) -> bool {
    threads.lock().unwrap().insert(std::thread::current().id());
    (0..5000).any(|_| {
        std::thread::sleep(Duration::from_millis(1));
        threads.lock().unwrap().len() == 2
    })
}

#[test]
fn order_is_kept_and_each_body_runs_once() {
    for (threads, length) in [(1, 50i32), (2, 3), (3, 50), (8, 1024), (2, 1500)] {
        let (items, bodies) = (Vec::from_iter(0..length), AtomicUsize::new(0));
        let found: Vec<(i32, i32)> = on_threads(threads, || {
            par_match_all(
                &items,
                Multiset(Eql),
                mc!($x : (?(|y| (x - y).abs() < 3) & $y) : _ => {
                    bodies.fetch_add(1, Relaxed);
                    (*x, *y)
                }),
            )
            .collect()
        });
        let near = |x: i32| {
            (0..length).filter(move |y| (1..3).contains(&(x - y).abs())).map(move |y| (x, y))
        };
        assert_eq!(found, Vec::from_iter((0..length).flat_map(near)));
        assert_eq!(bodies.into_inner(), found.len());
    }
}

#[test]
fn work_is_shared_below_a_narrow_first_choice() {
    let threads = Mutex::new(HashSet::new());
    let met = on_threads(2, || {
        par_match_all(
            &[[1, 2, 3]],
            List(Multiset(Eql)),
            mc!([loop (_ in 0..2) { _ : ... } then { _ }] => meet(&threads)),
        )
        .all(|met| met)
    });
    assert!(met);
}

#[test]
fn a_list_of_unknown_length_is_searched_to_its_end() {
    let list = LazyList::new(0..5000u64);
    assert_eq!(
        on_threads(2, || par_match_all(&list, Multiset(Eql), mc!($x : _ => *x)).sum::<u64>()),
        4999 * 2500
    );
    let endless = LazyList::new(0..);
    assert!(on_threads(2, || par_match_all(&endless, Multiset(Eql), mc!($x : _ => *x))
        .any(|x| x == 3000)));
}

#[test]
fn a_fresh_lazy_list_gives_what_a_pulled_one_does() {
    for threads in [2, 8] {
        let list = LazyList::new(0..2000);
        let last =
            || par_match_all(&list, List(Eql), mc!([.., $last] => *last)).collect::<Vec<_>>();
        assert_eq!([on_threads(threads, last), on_threads(threads, last)], [[1999]; 2]);
    }
}

/// Lists the numbers below its target in a new order every time.
#[derive(Clone, Copy)]
struct Shuffled;

impl Matcher<u32> for Shuffled {
    type View = u32;
    fn view(&self, target: u32) -> u32 {
        target
    }
}

impl Shuffled {
    fn below(self, n: u32) -> impl Iterator<Item = ((Eql, u32),)> {
        HashSet::<u32>::from_iter(0..n).into_iter().map(|n| ((Eql, n),))
    }
}

impl CollectionPat<u32> for Shuffled {
    type Element = u32;
    type ElementMatcher = Eql;
    type Rest = u32;

    fn element_matcher(&self) -> Eql {
        Eql
    }

    fn nil(&self, n: &u32) -> bool {
        *n == 0
    }

    fn cons(self, n: u32) -> impl Iterator<Item = (u32, u32)> {
        self.below(n).map(|((_, element),)| (element, 0))
    }

    fn join(self, n: u32) -> impl Iterator<Item = (u32, u32)> {
        self.cons(n)
    }
}

/// Gives other threads the time to join in.
fn slowly<T>(value: T) -> T {
    std::thread::sleep(Duration::from_micros(200));
    value
}

#[test]
fn candidates_that_come_in_another_order_each_time_come_once() {
    trait Below: Sized {
        fn any_below<View>(self, _: View) -> Vec<((Eql, u32),)> {
            Shuffled.below(10).collect()
        }
    }
    impl Below for Set<Eql> {}
    let mut found: Vec<(u32, u32)> = on_threads(4, || {
        let search = par_match_all(
            (10, &[0, 1, 2]),
            (Shuffled, Set(Eql)),
            mc!(
                (below($x) | $x : _, $y : _) => slowly((x, *y)),
                (_, $y : _ & any_below($x)) => slowly((x, *y)),
            ),
        );
        search.collect()
    });
    found.sort();
    assert_eq!(found, Vec::from_iter((0..10).flat_map(|x| (0..9).map(move |y| (x, y / 3)))));
}

#[test]
fn a_repeatable_matchers_candidates_are_shared() {
    #[derive(Clone, Copy)]
    struct Digits;
    impl egison::shortcuts::Repeatable for Digits {}
    impl Matcher<()> for Digits {
        type View = ();
        fn view(&self, (): ()) {}
    }
    impl Digits {
        fn digit(self, (): ()) -> impl Iterator<Item = ((Eql, u8),)> {
            (0..10).map(|n| ((Eql, n),))
        }
    }
    let threads = Mutex::new(HashSet::new());
    assert!(
        on_threads(2, || par_match_all((), Digits, mc!(digit(_) => meet(&threads))).all(|met| met))
    );
}

#[test]
fn a_search_for_one_result_ends_on_an_endless_list() {
    for threads in [1, 2, 8] {
        let naturals = LazyList::new(0u64..);
        let after =
            |n: u64| par_match_all(&naturals, List(Eql), mc!(move [.., #n, $next, ..] => *next));
        assert_eq!(on_threads(threads, || after(5).find_first(|_| true)), Some(6));
        assert_eq!(on_threads(threads, || after(50_000).find_any(|_| true)), Some(50_001));
        // Every window but the first is endless and has no result.
        let barren = || {
            par_match_all(
                &naturals,
                Multiset(Eql),
                mc!(
                    $x : (?(|_| *x == 0) & 3000 : _ | !(#(u64::MAX - x) : _)) => *x
                ),
            )
        };
        assert_eq!(on_threads(threads, || barren().find_first(|_| true)), Some(0));
    }
}

#[test]
fn an_answer_ends_the_threads_that_have_none() {
    let (items, tests) = (Vec::from_iter(0..3000), AtomicUsize::new(0));
    let is_wanted = |x: &i32, y: &i32| tests.fetch_add(1, Relaxed) > 0 && (x, y) == (&0, &2000);
    let found = on_threads(4, || {
        par_match_all(&items, Set(Eql), mc!($x : $y : $z : _ if is_wanted(&(x + y), z) => *z))
            .find_any(|_| true)
    });
    assert_eq!(found, Some(2000));
    // One window alone has two hundred million.
    assert!(tests.into_inner() < 20_000_000);
}

#[test]
fn the_last_result_is_found_too() {
    let items = Vec::from_iter(0..500);
    let pairs = || par_match_all(&items, List(Eql), mc!([.., $a, .., $b, ..] => (*a, *b)));
    assert_eq!(on_threads(4, || pairs().find_last(|(a, b)| a + b == 600)), Some((299, 301)));
}

#[test]
fn threads_do_not_repeat_a_scan() {
    static COMPARISONS: AtomicUsize = AtomicUsize::new(0);
    struct Key(usize);
    impl PartialEq for Key {
        fn eq(&self, other: &Key) -> bool {
            COMPARISONS.fetch_add(1, Relaxed);
            self.0 == other.0
        }
    }
    let (items, key) = (Vec::from_iter((0..200_000).map(Key)), Key(199_990));
    for threads in [2, 8] {
        let found: Vec<usize> = on_threads(threads, || {
            par_match_all(
                &items,
                List(Eql),
                mc!([.., #key, $x, ..] => x.0, _ ++ #[Key(7)] ++ _ => 7),
            )
            .collect()
        });
        assert_eq!(found, [199_991, 7]);
        assert!(COMPARISONS.swap(0, Relaxed) < 2 * items.len() + 1000);
        let absent = Key(usize::MAX);
        let all = || {
            par_match_all(&items, List(Eql), mc!(!(_ ++ #absent : _) & [.., _, ..] => ())).count()
        };
        assert_eq!(
            (on_threads(threads, all), COMPARISONS.swap(0, Relaxed)),
            (items.len(), items.len())
        );
        // That the second part fails whatever the first chooses, each thread finds out once.
        let none = || par_match_all(&items, Set(Eql), mc!(_ : _ & #absent : _ => ())).count();
        assert_eq!(on_threads(threads, none), 0);
        assert!(COMPARISONS.swap(0, Relaxed) <= threads * items.len());
    }
}

#[test]
fn a_lazy_lists_iterator_may_use_rayon() {
    for _ in 0..10 {
        let sums =
            LazyList::new((0..300u64).map(|n| (0..64).into_par_iter().map(|_| n).sum::<u64>()));
        let total: u64 =
            on_threads(8, || par_match_all(&sums, Multiset(Eql), mc!($x : _ => *x)).sum());
        assert_eq!(total, 64 * 299 * 150);
    }
}

#[test]
fn a_panic_ends_the_other_threads() {
    let naturals = LazyList::new(0u64..);
    let search = || {
        par_match_all(
            &naturals,
            Multiset(Eql),
            mc!($x : ?(|y| *x == 0 && *y == 3000 && panic!("found")) : _),
        )
    };
    assert_eq!(panic_message(|| on_threads(4, || search().count())), "found");
}

#[test]
fn threads_number_the_splits_at_a_computed_infix_alike() {
    let text = "ab".repeat(9000);
    for (needle, first) in [("ab", 0), ("ba", 1)] {
        let starts =
            || par_match_all(text.as_str(), List(Eql), mc!($l ++ #(needle.trim()) ++ _ => l.len()));
        let expected = Vec::from_iter((first..text.len() - 1).step_by(2));
        assert_eq!(on_threads(4, || starts().collect::<Vec<_>>()), expected);
    }
}
