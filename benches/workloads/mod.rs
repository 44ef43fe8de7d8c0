//! Each search as a pattern and as plain Rust.

pub mod algorithms;
pub mod changes;
pub mod loops;
#[allow(dead_code)]
#[path = "../../examples/peephole.rs"]
pub mod peephole;
#[allow(dead_code)]
#[path = "../../examples/poker.rs"]
pub mod poker;

use std::hint::black_box;
use std::time::{Duration, Instant};

use egison::prelude::*;
use rayon::prelude::*;

const MILLION: usize = 1_000_000;

/// Gives a digest of its results, and the time that they took.
pub type Run = Box<dyn Fn() -> (u64, Duration)>;

fn timed<R>(work: impl FnOnce() -> R) -> (R, Duration) {
    let start = Instant::now();
    (black_box(work()), start.elapsed())
}

pub struct Workload {
    pub name: &'static str,
    pub pattern: Run,
    pub baseline: Run,
}

impl Workload {
    fn new<D: ?Sized>(
        name: &'static str,
        data: &'static D,
        pattern: fn(&D) -> u64,
        baseline: fn(&D) -> u64,
    ) -> Self {
        let run = |search: fn(&D) -> u64| -> Run {
            Box::new(move || timed(|| black_box(search)(black_box(data))))
        };
        Workload { name, pattern: run(pattern), baseline: run(baseline) }
    }

    /// Each side changes a copy of `data` and counts its changes. Neither the copy nor the digest is timed.
    fn changing<D: ToOwned + ?Sized>(
        name: &'static str,
        data: &'static D,
        sides: [fn(&mut D::Owned) -> usize; 2],
        digest: fn(&D::Owned) -> u64,
    ) -> Self {
        let [pattern, baseline] = sides.map(|change| -> Run {
            Box::new(move || {
                let mut copy = data.to_owned();
                let (count, time) = timed(|| black_box(change)(&mut copy));
                (digest(&copy).rotate_left(32) ^ count as u64, time)
            })
        });
        Workload { name, pattern, baseline }
    }

    pub fn check_answers(&self) {
        assert_eq!((self.pattern)().0, (self.baseline)().0, "{}: the answers differ", self.name);
    }
}

fn leak<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn digest(counts: [u32; 9]) -> u64 {
    counts
        .iter()
        .fold(0, |digest: u64, count| digest.wrapping_mul(1_000_003).wrapping_add((*count).into()))
}

fn pairs(items: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    match_all(items, Multiset(Something), mc!($x : $y : _ => (*x, *y)))
}

pub fn sum_pairs(items: &[u32]) -> u64 {
    match_all(items, Multiset(Something), mc!($x : $y : _ => u64::from(x ^ y))).sum()
}

pub fn triples(items: &[i32]) -> u64 {
    match_all(items, Multiset(Eql), mc!($x : #(x + 1) : #(x + 2) : _ => ())).count() as u64
}

fn queens<'a>(n: usize) -> impl Clauses<Multiset<Eql>, &'a [i32], Item = u64> + Copy + Send {
    mc!(move
        loop (i in 0..n) {
            loop (j in 0..i) { !#(a[j] - (i - j) as i32) & !#(a[j] + (i - j) as i32) & ... } then { $a[i] } : ...
        } then { [] } => *a[0] as u64
    )
}

fn sum_queens(columns: &[i32]) -> u64 {
    match_all(columns, Multiset(Eql), queens(columns.len())).sum()
}

fn sum_queens_by_predicate(columns: &[i32]) -> u64 {
    let n = columns.len();
    match_all(columns, Multiset(Eql), mc!(
        loop (i in 0..n) {
            ($a[i] & loop (j in 0..i) { ?(|v| (v - a[j]).abs() != (i - j) as i32) & ... } then { _ }) : ...
        } then { [] } => *a[0] as u64
    ))
    .sum()
}

type Primes = LazyList<std::vec::IntoIter<u32>>;

fn ready_primes() -> &'static Primes {
    let is_prime = |n: &u32| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    let primes = LazyList::new(Vec::from_iter((2..1_300_000).filter(is_prime)));
    assert!(primes.iter().count() > 100_000);
    Box::leak(Box::new(primes))
}

pub fn all() -> Vec<Workload> {
    same_searches().into_iter().chain(changes::all()).chain(algorithms::all()).collect()
}

fn same_searches() -> Vec<Workload> {
    let (items, columns) = (leak(0..1600u32), leak(0..11));
    let edges = leak((0..1500u32).map(|n| (n * 7 % 500, n * n % 499)));
    let lines = leak(
        (0..10_000)
            .map(|n| format!("{}_{n} = {}", "setting".repeat(1 + n % 3), "value ".repeat(n % 5))),
    );
    vec![
        Workload::new("pairs: sum", items, sum_pairs, |items| {
            let mut sum = 0;
            loops::pairs(items, |x, y| sum += u64::from(x ^ y));
            sum
        }),
        Workload::new(
            "pairs: for_each",
            items,
            |items| {
                let mut sum = 0;
                pairs(items).for_each(|(x, y)| sum += u64::from(x.abs_diff(y)));
                sum
            },
            |items| {
                let mut sum = 0;
                loops::pairs(items, |x, y| sum += u64::from(x.abs_diff(y)));
                sum
            },
        ),
        Workload::new(
            "pairs: for loop",
            items,
            |items| {
                let mut sum = 0;
                for (x, y) in pairs(items) {
                    sum += u64::from(x ^ y);
                }
                sum
            },
            |items| {
                let mut sum = 0;
                loops::pairs(items, |x, y| sum += u64::from(x ^ y));
                sum
            },
        ),
        Workload::new(
            "pairs: collect",
            items,
            |items| loops::sample(&pairs(items).collect::<Vec<_>>()),
            |items| {
                let mut all = Vec::new();
                loops::pairs(items, |x, y| all.push((x, y)));
                loops::sample(&all)
            },
        ),
        Workload::new(
            "poker",
            &(),
            |()| digest(poker::tally(poker::classify)),
            |()| digest(poker::tally(loops::poker)),
        ),
        Workload::new(
            "poker, against a histogram",
            &(),
            |()| digest(poker::tally(poker::classify)),
            |()| digest(poker::tally(loops::poker_by_histogram)),
        ),
        Workload::new("sequential triple", leak([0; 4000]), triples, loops::triples),
        Workload::new(
            "three-way join",
            edges,
            |edges| {
                let walks = match_all(
                    edges,
                    Multiset((Eql, Eql)),
                    mc!(($a, $b) : (#b, $c) : (#c, $d) : _ => u64::from(a ^ d)),
                );
                walks.sum()
            },
            loops::join,
        ),
        Workload::new("11 queens", columns, sum_queens, |columns| {
            loops::queens(columns, |column, other, rows| {
                column != other - rows && column != other + rows
            })
        }),
        Workload::new("11 queens, by predicate", columns, sum_queens_by_predicate, |columns| {
            loops::queens(columns, |column, other, rows| (column - other).abs() != rows)
        }),
        Workload::new(
            "a run of letters",
            &*String::from_iter(('a'..='z').cycle().take(200_000).chain(['!'])).leak(),
            |text| {
                is_match!(text, List(Eql), loop (_ in 0..) { 'a'..='z' : ... } then { ['!'] })
                    .into()
            },
            |text| {
                (text.trim_start_matches(|letter: char| letter.is_ascii_lowercase()) == "!").into()
            },
        ),
        Workload::new(
            "a number in a list",
            leak(0..200_000u32),
            |numbers| {
                let sought = black_box(199_999);
                is_match!(numbers, List(Eql), _ ++ #sought : _).into()
            },
            |numbers| {
                let sought = black_box(199_999);
                numbers
                    .iter()
                    .position(|it| *it == sought)
                    .map_or(0, |at| u64::from(at < numbers.len()))
            },
        ),
        Workload::new(
            "key = value",
            lines,
            |lines| {
                let split = |line: &String| {
                    match_first(line, List(Eql), mc!($k ++ " = " ++ $v => k.len() * 64 + v.len()))
                };
                lines.iter().filter_map(split).sum::<usize>() as u64
            },
            |lines| {
                lines
                    .iter()
                    .filter_map(|line| line.split_once(" = "))
                    .map(|(k, v)| k.len() * 64 + v.len())
                    .sum::<usize>() as u64
            },
        ),
        Workload::new(
            "twin primes, breadth-first",
            ready_primes(),
            |primes| {
                match_all_bfs(primes, List(Eql), mc!(_ ++ $p : #(p + 2) : _ => u64::from(*p)))
                    .take(10_000)
                    .sum()
            },
            |primes| {
                match_all(primes, List(Eql), mc!(_ ++ $p : #(p + 2) : _ => u64::from(*p)))
                    .take(10_000)
                    .sum()
            },
        ),
        Workload::new(
            "11 queens, two threads",
            Box::leak(Box::new((
                rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads"),
                columns,
            ))),
            |(pool, columns)| {
                pool.install(|| par_match_all(*columns, Multiset(Eql), queens(columns.len())).sum())
            },
            |(_, columns)| sum_queens(columns),
        ),
        // What two threads can gain on the machine at best.
        Workload::new(
            "two whole searches at once",
            columns,
            |columns| {
                std::thread::scope(|scope| {
                    let other = scope.spawn(|| sum_queens(columns));
                    sum_queens(columns) + other.join().expect("no panic")
                })
            },
            |columns| sum_queens(black_box(columns)) + sum_queens(black_box(columns)),
        ),
    ]
}
