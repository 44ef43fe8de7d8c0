//! What `take_first!` and `replace_all!` accept, and what they leave.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use egison::prelude::*;
use proptest::prelude::*;

#[derive(Debug, PartialEq)]
struct Unclonable(u8);

#[test]
fn elements_are_moved() {
    let mut queue = VecDeque::from([3, 4, 2].map(Unclonable));
    queue.push_front(Unclonable(1));
    let rising = take_first!(&mut queue, List(Eql), [$a, $b] if a.0 + 1 == b.0);
    assert_eq!(rising.unwrap(), [3, 4].map(Unclonable));
    assert_eq!(take_first!(&mut queue, Eql, [Unclonable(9)]), None);
    replace_all!(&mut queue, Multiset(Eql), { [Unclonable(1)] => Some(Unclonable(7)) });
    assert_eq!(queue, [2, 7].map(Unclonable));
}

#[test]
fn a_reference_is_reborrowed_and_a_guard_is_seen_through() {
    fn pair_off(numbers: &mut Vec<u8>) -> usize {
        std::iter::from_fn(|| take_first!(numbers, Multiset(Eql), [$x, #x])).count()
    }
    let numbers = Mutex::new(vec![1, 2, 1, 2, 3, 0]);
    assert_eq!(replace_all!(&mut numbers.lock().unwrap(), List(Eql), { [0] => 4..6 }), 1);
    assert_eq!(pair_off(&mut numbers.lock().unwrap()), 2);
    assert_eq!(numbers.into_inner().unwrap(), [3, 4, 5]);
}

#[test]
fn text_is_replaced_by_any_text() {
    let (mut text, mut names) = (String::from("<a> & é, <bc>!"), Vec::new());
    let count = replace_all!(&mut text, List(Eql), {
        '<' : $name ++ ">" => {
            names.push(name.to_string());
            name
        }
        "&" => String::from("and"),
        'é' => 'e',
        ',' => [],
        '!' => ['?'; 2],
    });
    assert_eq!((count, &text[..], names.join(" ")), (6, "a and e bc??", "a bc".into()));
}

#[test]
fn a_panic_loses_no_element() {
    let mut numbers = vec![1, 1, 2, 0];
    for attempt in [
        |it: &mut Vec<i32>| replace_all!(it, List(Eql), { [1] => [], [2] => panic!("two") }),
        |it: &mut Vec<i32>| replace_all!(it, Multiset(Eql), { [$x] if 2 / x > 0 => [] }),
        |it: &mut Vec<i32>| replace_all!(it, List(Eql), { [$x] => [*x].into_iter().map(|x| 2 / x) }),
        |it: &mut Vec<i32>| take_first!(it, List(Eql), [$x] if 2 / x < 0).iter().len(),
    ] {
        assert!(catch_unwind(AssertUnwindSafe(|| attempt(&mut numbers))).is_err());
        assert_eq!(numbers, [1, 1, 2, 0]);
    }
}

proptest! {
    #[test]
    fn text_agrees_with_strings_own_methods(text in "[aé日]{0,20}", from in "[aé日]{1,2}", to in "[b🦀]{0,3}") {
        let (mut replaced, mut left) = (text.clone(), text.clone());
        let count = replace_all!(&mut replaced, List(Eql), { #from => &to });
        prop_assert_eq!((count, replaced), (text.matches(&from).count(), text.replace(&from, &to)));
        let taken = take_first!(&mut left, List(Eql), #from);
        prop_assert_eq!((taken, left), (text.contains(&from).then(|| from.clone()), text.replacen(&from, "", 1)));
    }
}
