//! A look-up gives what a scan would.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use egison::prelude::*;

/// Equal to any card of its rank.
#[derive(Eq)]
struct Card(u8, char);

impl PartialEq for Card {
    fn eq(&self, other: &Card) -> bool {
        self.0 == other.0
    }
}

impl Hash for Card {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

#[test]
fn equal_elements_are_each_given() {
    check!(&[Card(7, '♠'), Card(7, '♥')], HashMultiset, { [$a, #a & $b, ..] => (a.1, b.1) }, "('♠','♥') ('♥','♠')");
}

/// Is ordered and hashed as its id, and dereferences to its name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct User(&'static str, &'static str);

impl Hash for User {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl Borrow<str> for User {
    fn borrow(&self) -> &str {
        self.0
    }
}

impl Deref for User {
    type Target = str;
    fn deref(&self) -> &str {
        self.1
    }
}

#[test]
fn a_key_is_not_what_it_dereferences_to() {
    let users = || [User("1", "ann"), User("2", "1")];
    let (sorted, hashed) = (BTreeSet::from(users()), HashSet::from(users()));
    let map = BTreeMap::from(users().map(|user| (user, ())));
    for key in users() {
        let id = Some(key.0);
        assert_eq!(match_first(&sorted, Multiset(Eql), mc!([#key & $it, ..] => it.0)), id);
        assert_eq!(match_first(&sorted, SortedList(Eql), mc!([.., #(&key) & $it, ..] => it.0)), id);
        assert_eq!(match_first(&hashed, Set(Eql), mc!([#(&key) & $it, ..] => it.0)), id);
        assert_eq!(match_first(&users(), HashMultiset, mc!([#key & $it, ..] => it.0)), id);
        assert_eq!(match_first(&map, Map(Eql), mc!([(#key & $it, _), ..] => it.0)), id);
    }
}

#[test]
fn sorted_text_is_halved_at_character_boundaries() {
    let before =
        |key: char| Vec::from_iter(match_all("aéé日🦀", SortedList(Eql), mc!($a ++ #key : _ => a)));
    assert_eq!(
        ['a', 'é', '🦀', 'b', '🦁'].map(before),
        [&[""][..], &["a", "aé"], &["aéé日"], &[], &[]]
    );
}
