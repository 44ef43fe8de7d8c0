//! Walks in graphs: a path through a set of edges, and the cheapest round trip of six stations.

use std::collections::BTreeMap;

use egison::prelude::*;

/// A set lets a walk reuse edges, so walks are endless; breadth-first finds a short one.
fn path(edges: &[(u8, u8)], from: &u8, to: &u8) -> Option<Vec<u8>> {
    match_first_bfs(
        edges,
        Set((Eql, Eql)),
        mc!(
            let node[0] = from in
            loop (i in 1.., count = $steps) { (#node[i - 1], $node[i]) : ... }
            then { ?(|_| node[steps] == to) }
                => node.to_vec()
        ),
    )
}

const STATIONS: [&str; 6] = ["Tokyo", "Shinjuku", "Shibuya", "Mitaka", "Kinshicho", "Kitasenju"];
const FARES: [[u32; 6]; 6] = [
    [0, 200, 200, 390, 160, 220],
    [200, 0, 160, 220, 220, 310],
    [200, 160, 0, 310, 220, 310],
    [390, 220, 310, 0, 470, 550],
    [160, 220, 220, 470, 0, 220],
    [220, 310, 310, 550, 220, 0],
];

type Network = BTreeMap<&'static str, BTreeMap<&'static str, u32>>;

/// Each round trip and its price. Leaving a station takes it out of the map, so none is left twice.
fn tours(network: &Network) -> impl Iterator<Item = (u32, Vec<&'static str>)> {
    match_all(
        network,
        Map(Map(Eql)),
        mc!(
            let stop[0] = &"Tokyo" in
            loop (i in 0..) { (#stop[i], ($stop[i + 1], $fare[i]) : _) : ... } then { [] }
                if stop[fare.len()] == stop[0]
                => (fare.iter().sum(), stop.to_vec())
        ),
    )
}

fn main() {
    let edges = [(1, 4), (2, 1), (3, 1), (3, 2), (4, 3), (5, 1), (5, 4)];
    if let Some(nodes) = path(&edges, &1, &2) {
        println!("from 1 to 2: {nodes:?}");
    }

    let lines =
        |fares: [u32; 6]| STATIONS.into_iter().zip(fares).filter(|(_, fare)| *fare > 0).collect();
    let network: Network = STATIONS.into_iter().zip(FARES.map(lines)).collect();
    if let Some((price, stops)) = tours(&network).min() {
        println!(
            "cheapest of {} tours, {price} yen: {}",
            tours(&network).count(),
            stops.join(" > ")
        );
    }
}
