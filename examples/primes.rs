//! Patterns over the endless list of primes.

use egison::prelude::*;

fn main() {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    let primes = LazyList::new((2..).filter(is_prime));

    let twins = match_all(&primes, List(Eql), mc!(_ ++ $p : #(p + 2) : _ => (p, p + 2)));
    println!("twins: {:?}", Vec::from_iter(twins.take(6)));

    let triplets = match_all(
        &primes,
        List(Eql),
        mc!(
            _ ++ $p : ((#(p + 2) | #(p + 4)) & $middle) : #(p + 6) : _ => (p, middle, p + 6)
        ),
    );
    println!("triplets: {:?}", Vec::from_iter(triplets.take(4)));

    // Depth-first, the search for 2 + 6 would never end. Breadth-first gives other primes a turn.
    let pairs = match_all_bfs(&primes, List(Eql), mc!(_ ++ $p : _ ++ #(p + 6) : _ => (p, p + 6)));
    println!("six apart: {:?}", Vec::from_iter(pairs.take(5)));

    // Or tell the search that the list ascends, so that it gives up once it is past p + 6.
    let pairs = match_all(&primes, SortedList(Eql), mc!(_ ++ $p : _ ++ #(p + 6) : _ => (p, p + 6)));
    println!("six apart, seeking: {:?}", Vec::from_iter(pairs.take(5)));
}
