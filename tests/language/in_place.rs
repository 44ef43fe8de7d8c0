//! The macros that search in place behave as `match` and `assert!` do.

use std::cell::RefCell;
use std::rc::Rc;

use egison::prelude::*;

#[test]
fn arms_that_begin_alike_have_their_own_types() {
    enum Token {
        Int(i32),
        Hex(i32),
        Word(String),
        Quoted(String),
    }
    use Token::*;
    let text = |token: Token| {
        match_as!(&token, Eql, {
            Int($n) | Hex($n) if *n > 0 => n.to_string(),
            Word($s) | Quoted($s) => s.clone(),
            Int($x[0]) => format!("{x:?}"),
            Word($x[0]) => format!("{x:?}"),
            _ => String::new(),
        })
    };
    assert_eq!(
        [Hex(7), Word("w".into()), Quoted("q".into()), Hex(0)].map(text),
        ["7", "w", "q", ""]
    );
    assert!(text(Int(-4)).contains("-4"));
}

#[test]
fn a_future_keeps_nothing_of_the_search() {
    type Job = Box<dyn FnOnce() + Send>;
    async fn count(mut jobs: Vec<Job>) -> usize {
        let mut count = match_as!(&jobs, List(Something), {
            [_] => std::future::ready(9).await,
            [_, $rest @ ..] => {
                let length = rest.len();
                std::future::ready(length).await
            }
            _ => 0,
        });
        let waiting = &jobs[..];
        if is_match!(waiting, List(Something), [_, _]) {
            count += std::future::ready(10).await;
        }
        view!(&mut jobs, List(Something), [_, ..], else { return 0 });
        count + std::future::ready(100).await
    }
    fn finish(future: impl Future<Output = usize> + Send) -> std::task::Poll<usize> {
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }
    assert_eq!(finish(count(vec![Box::new(|| ()), Box::new(|| ())])), 111.into());
}

#[test]
fn a_target_may_be_a_packed_field_or_a_constant() {
    #[repr(C, packed)]
    struct Header(u8, u32);
    const EMPTY: Header = Header(0, 0);
    let header = Header(0, 4);
    view!(header.1, Eql, $length, else { panic!() });
    assert_match!(header.1, Eql, 4);
    assert_eq!(match_as!(header.1, Eql, { 0 => 0, _ => length }), 4);
    assert!(is_match!(EMPTY.1, Eql, 0) && is_match!(header.0, Eql, 0));
}

#[derive(Clone)]
struct By<'a>(#[allow(dead_code)] Rc<dyn Fn(u8) -> bool + 'a>);

impl Matcher<u8> for By<'_> {
    type View = u8;
    fn view(&self, target: u8) -> u8 {
        target
    }
}

#[test]
fn the_matcher_is_gone_before_a_body_runs() {
    let mut seen = vec![];
    match_as!(3, By(Rc::new(|n| seen.contains(&n))), { $n => seen.push(n) });
    view!(4, By(Rc::new(|n| seen.contains(&n))), $n, else { return seen.clear() });
    seen.push(n);
    assert_match!(5, By(Rc::new(|n| seen.contains(&n))), _, "{:?}", seen.pop());
    assert_eq!(seen, [3, 4]);
}

#[test]
fn temporaries_last_through_the_arms_and_end_with_an_assertion() {
    let cell = RefCell::new(vec![1, 2]);
    let is_held = match_as!(&cell.borrow()[..], List(Eql), { [$x, ..] => *x == 1 && cell.try_borrow_mut().is_err(), _ => false });
    let is_released =
        (assert_match!(&cell.borrow()[..], List(Eql), [1, 2]), cell.try_borrow_mut().is_ok()).1;
    let length = str::len(match_as!(&"ab".repeat(2), List(Eql), { "a" ++ $rest => rest, _ => "" }));
    assert_eq!((is_held, is_released, length), (true, true, 3));
}

#[test]
fn a_list_with_many_variables_behaves_alike() {
    macro_rules! many_arms {
        ($target:expr, $matcher:expr, $seen:ident, $($number:literal)*) => {
            match_as!($target, $matcher, {
                $($a & $b & $_c & $_d & $_e & $_f & $_g & $_h & $_i & $_j & $_k & $_l & $_m & ?(|n| n == $number)
                    => $seen.push(a + b + $number),)*
                #[cfg(any())]
                $a => a,
                _ => $seen.clear(),
            })
        };
    }
    let mut seen = vec![];
    for target in [0, 16, 19] {
        many_arms!(target, By(Rc::new(|n| seen.contains(&n))), seen, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
    }
    assert_eq!(seen, [0, 48, 57]);
}

#[test]
fn a_recursive_function_has_a_small_frame() {
    #[allow(dead_code)]
    enum Expr {
        Number(i64),
        Neg(Box<Expr>),
        Add(Box<Expr>, Box<Expr>),
        Mul(Box<Expr>, Box<Expr>),
        If(Box<Expr>, Box<Expr>, Box<Expr>),
    }
    use Expr::*;
    fn by_pattern(expr: &Expr) -> usize {
        match_as!(expr, Eql, {
            Neg($a) => by_pattern(a),
            Add(Number(0), $b) => by_pattern(b),
            Add($a, $b) | Mul($a, $b) => by_pattern(a) + by_pattern(b),
            If($c, $a, $b) => by_pattern(c) + by_pattern(a) + by_pattern(b),
            _ => std::ptr::from_ref(&std::hint::black_box(0u8)).addr(),
        })
    }
    let frame = by_pattern(&Number(0)) - by_pattern(&Neg(Box::new(Number(0))));
    assert!(frame <= 256, "{frame} bytes");
}

#[test]
fn a_search_has_the_auto_traits_of_what_it_was_given() {
    fn has_all(
        _: &(impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe),
    ) {
    }
    let pairs = match_all(&[1, 1], Multiset(Eql), mc!([$x, #x, ..] => *x));
    let gaps = match_all_bfs("aba", List(Eql), mc!(_ ++ 'a' : _ ++ 'a' : _ => ()));
    let parts = find_all!("aba", List(Eql), { $x : _ ++ [#x] => () });
    has_all(&pairs);
    has_all(&gaps);
    has_all(&parts);
    assert_eq!((pairs.count(), gaps.count(), parts.count()), (2, 1, 1));
}
