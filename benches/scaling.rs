//! Time and peak memory at a search's usual size, and at ten times that.

#[allow(dead_code)]
mod workloads;

use std::hint::black_box;
use std::time::{Duration, Instant};

use egison::prelude::*;
use workloads::algorithms;

fn measure<D>(data: &D, search: impl Fn(&D) -> u64, expected: u64) -> (Duration, u64) {
    let run = || assert_eq!(search(black_box(data)), expected);
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed()
    };
    ((0..3).map(time).min().unwrap_or_default(), allocation_counter::measure(run).bytes_max)
}

/// `prepare` gives a target of some size, and the answer for it.
fn report<D>(name: &str, size: u32, prepare: impl Fn(u32) -> (D, u64), search: impl Fn(&D) -> u64) {
    let [(time, bytes), (more_time, more_bytes)] = [size, 10 * size].map(|size| {
        let (data, expected) = prepare(size);
        measure(&data, &search, expected)
    });
    let growth = more_time.div_duration_f64(time);
    println!(
        "{name:<22}{size:>9}{time:>11.2?}{more_time:>11.2?}{growth:>8.1}{bytes:>12}{more_bytes:>12}"
    );
}

fn main() {
    println!(
        "{:<22}{:>9}{:>11}{:>11}{:>8}{:>12}{:>12}",
        "search", "size", "time", "at 10x", "growth", "peak bytes", "at 10x"
    );
    let numbers = |size: u32| Vec::from_iter(0..size);
    let xor_sum =
        |size: u32| (0..size).flat_map(|x| (0..size).map(move |y| u64::from(x ^ y))).sum();
    report(
        "pairs",
        1600,
        |size| (numbers(size), xor_sum(size)),
        |items| workloads::sum_pairs(items),
    );
    report(
        "sequential triple",
        4000,
        |size| (vec![0; size as usize], 0),
        |zeros| workloads::triples(zeros),
    );
    let with_answer = |size: u32| {
        let items = algorithms::scattered(size as usize, &mut fastrand::Rng::with_seed(1));
        let expected = algorithms::successors_by_counting(&items);
        (items, expected)
    };
    report("successors", 1_000_000, with_answer, |items| algorithms::successors(items));
    report(
        "binding loop",
        100_000,
        |size| (numbers(size), size.into()),
        |items| {
            match_all(
                items,
                List(Eql),
                mc!(loop (i in 0..) { $x[i] : ... } then { [] } => x.len() as u64),
            )
            .sum()
        },
    );
    report(
        "three picks by loop",
        20,
        |size| (numbers(size), size.pow(3).into()),
        |items| {
            match_all(items, Set(Eql), mc!(loop (i in 0..3) { $x[i] : ... } then { _ } => x.len()))
                .count() as u64
        },
    );
    report(
        "closed [x, x, _]",
        100_000,
        |size| (numbers(size), 0),
        |items| match_all(items, Multiset(Eql), mc!([$x, #x, _] => ())).count() as u64,
    );
}
