use std::collections::HashSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use egison::prelude::*;
use rayon::prelude::*;

fn on_threads<R: Send>(count: usize, run: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(run)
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
    // The first thread to arrive waits for a second, which comes only if the search was split.
    let meet = || {
        threads.lock().unwrap().insert(std::thread::current().id());
        (0..5000).any(|_| {
            std::thread::sleep(Duration::from_millis(1));
            threads.lock().unwrap().len() == 2
        })
    };
    let met = on_threads(2, || {
        par_match_all(
            &[[1, 2, 3]],
            List(Multiset(Eql)),
            mc!([loop (_ in 0..2) { _ : ... } then { _ }] => meet()),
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
