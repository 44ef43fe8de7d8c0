//! Patterns against the algorithm that one would write in their place, on seeded random data.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use egison::prelude::*;
use fastrand::Rng;

use super::{MILLION, Workload, leak};

struct Customer<K> {
    id: K,
    credit: u64,
}

struct Order<K> {
    customer: K,
    amount: u64,
}

type Tables<K> = (Vec<Order<K>>, Vec<Customer<K>>);

/// Customers have distinct ids, and half of the orders have a customer.
fn tables<K>(key: impl Fn(u64) -> K, rng: &mut Rng) -> &'static Tables<K> {
    let mut ids = Vec::from_iter(0..2 * MILLION as u64);
    rng.shuffle(&mut ids);
    let customer = |id: &u64| Customer { id: key(*id), credit: rng.u64(..1000) };
    let customers = ids[..MILLION].iter().map(customer).collect();
    let order = |_| Order { customer: key(rng.u64(..2 * MILLION as u64)), amount: rng.u64(..1000) };
    Box::leak(Box::new(((0..MILLION).map(order).collect(), customers)))
}

fn join_by_pattern<K: Hash + Eq>(tables: &Tables<K>) -> u64 {
    let matcher = (Multiset(Eql), Multiset(Eql));
    match_all(tables, matcher, mc!(
        ([Order { $customer, $amount }, ..], [Customer { id: #customer, $credit }, ..]) => amount ^ credit
    ))
    .sum()
}

fn join_by_guard(tables: &Tables<u64>) -> u64 {
    let matcher = (Multiset(Something), Multiset(Something));
    match_all(
        tables,
        matcher,
        mc!(([$o, ..], [$c, ..]) if o.customer == c.id => o.amount ^ c.credit),
    )
    .sum()
}

/// It relies on the ids being distinct, which the pattern does not.
fn join_by_hand<K: Hash + Eq>((orders, customers): &Tables<K>) -> u64 {
    let by_id: HashMap<&K, &Customer<K>> = customers.iter().map(|it| (&it.id, it)).collect();
    orders.iter().filter_map(|it| Some(it.amount ^ by_id.get(&it.customer)?.credit)).sum()
}

fn join_numbers_by_hand((orders, customers): &Tables<u64>) -> u64 {
    let by_id: HashMap<u64, u64> = customers.iter().map(|it| (it.id, it.credit)).collect();
    orders.iter().filter_map(|it| Some(it.amount ^ by_id.get(&it.customer)?)).sum()
}

/// Distinct edges and no loops, so that Datalog's sets and a multiset agree.
fn graph(nodes: u32, rng: &mut Rng) -> &'static [(u32, u32)] {
    let mut seen = HashSet::new();
    let edges = std::iter::repeat_with(|| (rng.u32(..nodes), rng.u32(..nodes)));
    leak(edges.filter(|edge| edge.0 != edge.1 && seen.insert(*edge)).take(MILLION))
}

fn digest(a: u32, b: u32, c: u32) -> u64 {
    u64::from(a) + 2 * u64::from(b) + 3 * u64::from(c)
}

fn triangles(edges: &[(u32, u32)]) -> u64 {
    match_all(edges, Multiset(Eql), mc!([($a, $b), (#b, $c), (#c, #a), ..] => digest(*a, *b, *c)))
        .sum()
}

ascent::ascent! {
    struct Triangles;
    relation edge(u32, u32);
    relation triangle(u32, u32, u32);
    triangle(a, b, c) <-- edge(a, b), edge(b, c), edge(c, a);
}

fn triangles_by_datalog(edges: &[(u32, u32)]) -> u64 {
    let mut program = Triangles { edge: edges.to_vec(), ..Triangles::default() };
    program.run();
    program.triangle.iter().map(|&(a, b, c)| digest(a, b, c)).sum()
}

fn counts(items: &[u64]) -> HashMap<u64, u64> {
    let mut counts = HashMap::with_capacity(items.len());
    items.iter().for_each(|item| *counts.entry(*item).or_default() += 1);
    counts
}

pub fn successors(items: &[u64]) -> u64 {
    match_all(items, Multiset(Eql), mc!([$a, $b & #(a + 1), ..] => a + b)).sum()
}

pub fn successors_by_counting(items: &[u64]) -> u64 {
    let counts = counts(items);
    items.iter().filter_map(|a| Some((2 * a + 1) * counts.get(&(a + 1))?)).sum()
}

fn last_of_each_by_hand(items: &[u64]) -> u64 {
    let mut seen = HashSet::with_capacity(items.len());
    items.iter().rev().filter(|item| seen.insert(**item)).sum()
}

fn same_bag_by_counting((items, other): &(&[u64], Vec<u64>)) -> u64 {
    let mut counts = counts(items);
    let mut take = |item: &u64| {
        counts.get_mut(item).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    };
    (items.len() == other.len() && other.iter().all(&mut take)).into()
}

fn close_triples(items: &[i32]) -> u64 {
    match_all(
        items,
        Multiset(Eql),
        mc!(
            [$a, $b, $c, ..] if a < b && b - a < 500 && b < c && c - b < 500 => (a + b + c) as u64
        ),
    )
    .sum()
}

fn close_triples_by_loops(items: &[i32]) -> u64 {
    let mut sum = 0;
    for a in items {
        for b in items.iter().filter(|b| a < *b && *b - a < 500) {
            for c in items.iter().filter(|c| b < *c && *c - b < 500) {
                sum += (a + b + c) as u64;
            }
        }
    }
    sum
}

/// Lines of random letters, with one empty line at the end.
fn message(line_end: &[u8], rng: &mut Rng) -> &'static [u8] {
    let mut bytes = Vec::new();
    while bytes.len() < 4 << 20 {
        bytes.extend((0..rng.usize(10..70)).map(|_| rng.u8(b'a'..=b'z')));
        bytes.extend(line_end);
    }
    leak(bytes.into_iter().chain(*b"\r\n\r\n"))
}

/// About two in five have their successor among them.
pub fn scattered(count: usize, rng: &mut Rng) -> Vec<u64> {
    (0..count).map(|_| rng.u64(..2 * count as u64)).collect()
}

pub fn all() -> Vec<Workload> {
    let rng = &mut Rng::with_seed(1);
    let numbered = tables(|id| id, rng);
    let items = leak(scattered(MILLION, rng));
    let mut shuffled = items.to_vec();
    rng.shuffle(&mut shuffled);
    vec![
        Workload::new("join on a field", numbered, join_by_pattern, join_numbers_by_hand),
        Workload::new("join in the guard", numbered, join_by_guard, join_numbers_by_hand),
        Workload::new(
            "join on Strings",
            tables(|id| format!("customer-{id}"), rng),
            join_by_pattern,
            join_by_hand,
        ),
        Workload::new("triangles", graph(200_000, rng), triangles, triangles_by_datalog),
        Workload::new("successors, Multiset", items, successors, successors_by_counting),
        Workload::new(
            "successors, HashMultiset",
            items,
            |items| match_all(items, HashMultiset, mc!([$a, $b & #(a + 1), ..] => a + b)).sum(),
            successors_by_counting,
        ),
        Workload::new(
            "last of each value",
            items,
            |items| match_all(items, List(Eql), mc!(_ ++ $x : !(_ ++ #x : _) => *x)).sum(),
            last_of_each_by_hand,
        ),
        Workload::new(
            "equal bags",
            Box::leak(Box::new((items, shuffled))),
            |(items, other)| is_match!(*items, Multiset(Eql), #other).into(),
            same_bag_by_counting,
        ),
        Workload::new(
            "guard in four parts",
            leak((0..600).map(|_| rng.i32(0..10_000))),
            close_triples,
            close_triples_by_loops,
        ),
        Workload::new(
            "a byte",
            message(b"\n", rng),
            |bytes| {
                match_first(bytes, List(Eql), mc!($h ++ b'\r' : _ => h.len() as u64)).unwrap_or(0)
            },
            |bytes| memchr::memchr(b'\r', bytes).unwrap_or(0) as u64,
        ),
        Workload::new(
            "four bytes",
            message(b"\r\n", rng),
            |bytes| {
                match_first(bytes, List(Eql), mc!($h ++ b"\r\n\r\n" ++ _ => h.len() as u64))
                    .unwrap_or(0)
            },
            |bytes| memchr::memmem::find(bytes, b"\r\n\r\n").unwrap_or(0) as u64,
        ),
    ]
}
