//! A million repetitions on a small stack. Quadratic work here would not finish.

use egison::prelude::*;

const LENGTH: usize = 1_000_000;

fn on_small_stack(run: impl FnOnce(&[usize]) + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(512 * 1024);
    thread.spawn(|| run(&Vec::from_iter(0..LENGTH))).unwrap().join().unwrap();
}

fn bind_all<'a>() -> impl Clauses<List<Eql>, &'a [usize], Item = egison::Indexed<&'a usize>> + Copy
{
    mc!(loop (i in 0..) { $x[i] : ... } then { [] } => x)
}

#[track_caller]
fn assert_all_bound(results: Vec<egison::Indexed<&usize>>) {
    assert_eq!(results.len(), 1);
    assert!(results[0].iter().copied().eq(0..LENGTH));
}

#[test]
fn depth_first() {
    on_small_stack(|items| {
        assert_all_bound(match_all(items, List(Eql), bind_all()).collect());
        assert_all_bound(Vec::from_iter(match_first(items, List(Eql), bind_all())));
        assert_eq!(match_all(items, List(Eql), bind_all()).map(|x| x.len()).sum::<usize>(), LENGTH);
        assert_all_bound(
            match_all(items, List(Eql), bind_all()).budget(3 * LENGTH).flatten().collect(),
        );
    });
}

#[test]
fn breadth_first() {
    on_small_stack(|items| assert_all_bound(match_all_bfs(items, List(Eql), bind_all()).collect()));
}

#[test]
fn parallel() {
    use rayon::prelude::*;
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(512 * 1024).build().unwrap();
    let items = Vec::from_iter(0..LENGTH);
    assert_all_bound(pool.install(|| par_match_all(&items[..], List(Eql), bind_all()).collect()));
}

#[test]
fn with_a_part_right_of_the_ellipsis() {
    on_small_stack(|items| {
        let search = || {
            match_all(
                items,
                List(Eql),
                mc!(loop (i in 0..LENGTH) { (_ : ...) & $x[i] : _ } then { $end } => (x, end)),
            )
        };
        assert_all_bound(search().map(|(x, _)| x).collect());
        let abandoned = match_first(
            items,
            List(Eql),
            mc!(loop (i in 0..LENGTH) { (_ : ...) & #i : _ } then { _ : _ }),
        );
        assert!(abandoned.is_none());
    });
}

#[test]
fn with_a_choice_left_in_every_repetition() {
    on_small_stack(|items| {
        let mut search = match_all(
            items,
            Multiset(Eql),
            mc!(loop (i in 0..LENGTH) { $x[i] : ... } then { [] } => x),
        );
        assert_all_bound(Vec::from_iter(search.next()));
    });
}

#[test]
fn a_long_lazy_list_drops() {
    on_small_stack(|_| {
        let list = LazyList::new((0..LENGTH).map(Box::new));
        assert!(is_match!(&list, List(Eql), _ ++ [#(LENGTH - 1)]));
    });
}
