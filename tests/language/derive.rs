#![allow(dead_code)]

use std::rc::Rc;

use egison::prelude::*;

#[derive(Matcher)]
enum Tree {
    Leaf(String),
    Node(String, #[matcher(Multiset(TreeMatcher))] Vec<Tree>),
    Wrapped { inner: Box<Self>, shared: Rc<Tree> },
}

fn leaf(name: &str) -> Tree {
    Tree::Leaf(name.into())
}

fn node(children: [&str; 2]) -> Tree {
    Tree::Node("n".into(), children.map(leaf).into())
}

#[test]
fn fields_go_by_their_matchers() {
    #[derive(Matcher)]
    struct Card(char, #[matcher(Mod(13))] i32);
    type Alias = Card;
    check!(&[Card('s', 13), Card('h', 1)], Multiset(CardMatcher), { [Card($s, $n), Alias { 1: #(n + 1), .. }] => s }, "'s'");
    assert!(is_match!(&Card('s', 0), CardMatcher, #Card('s', 26) & !#Card('h', 0)));
    assert!(is_match!(&node(["a", "b"]), TreeMatcher, Tree::Node("n", [Tree::Leaf("b"), _])));
}

#[test]
fn a_field_of_the_type_itself_keeps_the_matcher() {
    let tree =
        Tree::Wrapped { inner: Box::new(node(["a", "b"])), shared: Rc::new(node(["b", "a"])) };
    assert!(is_match!(&tree, TreeMatcher, Tree::Wrapped { inner: $x, shared: #x & !#(leaf("a")) }));
    assert!(is_match!(&[Box::new(tree)], List(TreeMatcher), [$t & #t]));
}

#[test]
fn generics_lifetimes_and_where_clauses() {
    #[derive(Matcher)]
    enum Rose<'a, 'b, T: Copy = u8, const N: i64 = 3>
    where
        T: Default,
    {
        Tip(T, &'a str, &'b str),
        Fork(#[matcher(Multiset(RoseMatcher))] Vec<Rose<'a, 'b, T, N>>, #[matcher(Mod(N))] i32),
        Up(&'a Self),
    }
    let tip = |n| Rose::<u8, 3>::Tip(n, "a", "b");
    let (left, right) = (Rose::Fork(vec![tip(1), tip(2)], 1), Rose::Fork(vec![tip(2), tip(1)], 4));
    assert!(
        is_match!(&Rose::Up(&left), RoseMatcher, Rose::Up(#right & Rose::Fork(Rose::Tip(2, ..) : _, 7)))
    );
}

#[test]
fn mutual_recursion() {
    #[derive(Matcher)]
    #[matcher(name = Even)]
    enum EvenList<T> {
        End,
        More(T, #[matcher(Odd)] Box<OddList<T>>),
    }
    #[derive(Matcher)]
    #[matcher(name = Odd)]
    struct OddList<T>(#[matcher(Mod(2))] i32, #[matcher(Even)] EvenList<T>);
    let list = |head, n| EvenList::More(head, Box::new(OddList(n, EvenList::End)));
    assert!(is_match!(&list('a', 1), Even, #(list('a', 3)) & !#(list('b', 1)) & !#(list('a', 2))));
}

#[test]
fn a_field_needs_partial_eq_only_where_it_is_compared() {
    struct Opaque;
    #[derive(Matcher)]
    struct Inner(Opaque, u8);
    #[derive(Matcher)]
    struct Outer<T>(#[matcher(InnerMatcher)] Inner, T, #[matcher(Something)] u8);
    assert!(is_match!(&Outer(Inner(Opaque, 1), Opaque, 0), OuterMatcher, Outer(Inner(_, 1), ..)));
}

#[test]
fn every_shape_and_name() {
    #[derive(Matcher)]
    enum Empty {}
    #[derive(Matcher)]
    struct Unit;
    #[derive(Matcher)]
    enum Awkward {
        View,
        Error {
            r#type: u8,
            #[cfg(any())]
            absent: Missing,
            #[matcher(Mod(2))]
            view: u8,
        },
        #[cfg(any())]
        Absent(Missing),
        Fields(#[cfg(any())] Missing, #[matcher(Mod(5))] u8),
    }
    assert!(is_match!(&Unit, UnitMatcher, Unit & #Unit));
    let all = [Awkward::View, Awkward::Error { r#type: 1, view: 3 }, Awkward::Fields(6)];
    check!(&all, List(AwkwardMatcher), { [Awkward::View, Awkward::Error { $r#type, view: #r#type }, Awkward::Fields(1)] => format!("{type}") }, r#""1""#);
}

mod spellings {
    use egison::prelude::*;

    #[derive(Clone, Copy)]
    struct Near(i32);

    impl Near {
        fn new(slack: i32) -> Near {
            Near(slack)
        }

        fn negated(self, n: i32) -> [((Near, i32),); 1] {
            [((self, -n),)]
        }
    }

    impl<T: std::borrow::Borrow<i32>> Matcher<T> for Near {
        type View = i32;
        fn view(&self, target: T) -> i32 {
            *target.borrow()
        }
    }

    impl ValuePat<i32, i32> for Near {
        fn matches_value(&self, view: &i32, value: &i32) -> bool {
            (view - value).abs() <= self.0
        }
    }

    const CLOSE: Near = Near(1);
    const HOURS: u8 = 12;

    #[derive(Matcher)]
    pub struct Reading(
        #[matcher(Near(1))] i32,
        #[matcher(List(Near::new(1)))] [i32; 1],
        #[matcher((CLOSE as Near, egison::Mod(HOURS)))] (i32, u64),
    );

    #[test]
    fn a_matchers_type_is_read_off_its_spelling() {
        let reading = Reading(5, [5], (5, 15));
        assert!(
            is_match!(&reading, ReadingMatcher, Reading(negated(-4), [6], (4, 3)) & #Reading(6, [4], (6, 27)))
        );
    }

    #[test]
    fn multiset_equality_needs_no_transitivity() {
        assert!(is_match!(&[2, 1, 0], Multiset(Near(1)), #[1, 0, 3] & #[1, 3, -1] & !#[3, 3, 1]));
        assert!(is_match!(&[1, 0], Multiset(Near(1)), #[1, 2]));
    }
}

#[test]
fn self_in_an_attribute() {
    #[derive(Matcher)]
    struct Clock<T>(
        #[matcher(Mod(Self::HOURS))] i32,
        #[matcher(List(Mod(Self::minutes() * Self::SCALE)))] Vec<i32>,
        #[matcher(Multiset(Self))] Vec<Self>,
        #[matcher(List(Self::default()))] Vec<Self>,
        T,
    );
    impl<T> Clock<T> {
        const HOURS: u8 = 12;
        fn minutes() -> i32 {
            6
        }
    }
    impl ClockMatcher {
        const SCALE: i32 = 10;
    }
    let clock = |hour, inner| Clock(hour, vec![61], inner, vec![], ());
    assert!(
        is_match!(&clock(13, vec![clock(2, vec![])]), ClockMatcher, Clock(1 & !2, [1 & !7], [#(clock(14, vec![]))], [], _))
    );
}

#[test]
fn a_marker_parameter_needs_no_partial_eq() {
    use std::marker::PhantomData;
    struct Marker;
    #[derive(Matcher)]
    struct Id<T>(u8, PhantomData<fn() -> T>);
    #[derive(Matcher)]
    struct Row<T, V>(#[matcher(IdMatcher)] Id<T>, V);
    #[derive(Matcher)]
    struct Table<T>(
        #[matcher(Multiset(RowMatcher))] Vec<Row<T, u8>>,
        #[matcher(List(TableMatcher))] Vec<Self>,
    );
    let table =
        |ids: [u8; 2]| Table::<Marker>(ids.map(|id| Row(Id(id, PhantomData), 0)).into(), vec![]);
    assert!(is_match!(&table([1, 2]), TableMatcher, #(table([2, 1])) & !#(table([2, 2]))));

    #[derive(Matcher)]
    struct Expr<Phase>(u8, #[matcher(List(BlockMatcher))] Vec<Block<Phase>>, PhantomData<Phase>);
    #[derive(Matcher)]
    struct Block<Phase>(#[matcher(ExprMatcher)] Expr<Phase>);
    let nested = |n| Expr::<Marker>(0, vec![Block(Expr(n, vec![], PhantomData))], PhantomData);
    assert!(is_match!(&nested(1), ExprMatcher, #(nested(1)) & !#(nested(2))));
}

#[test]
fn the_last_field_may_be_unsized() {
    #[derive(Matcher)]
    struct Packet<T: ?Sized>(#[matcher(Mod(2))] u8, T);
    #[derive(Matcher)]
    struct Hand<T: ?Sized>(#[matcher(Multiset(Eql))] T);
    #[derive(Matcher)]
    struct Frame<T: ?Sized>(#[matcher(PacketMatcher)] Packet<T>);
    #[derive(Matcher)]
    struct Name(str);
    let (packet, same): (&Packet<[u8]>, Box<Packet<[u8]>>) =
        (&Packet(1, [7]), Box::new(Packet(3, [7])));
    assert!(is_match!(packet, PacketMatcher, Packet(5, #[7]) & #same & (Packet(1, $_all) as Eql)));
    let (hand, other): (&Hand<[u8]>, &Hand<[u8]>) = (&Hand([1, 2]), &Hand([2, 1]));
    assert!(is_match!(hand, HandMatcher, Hand([2, 1]) & #other));
    let (frame, other): (&Frame<[u8]>, &Frame<[u8]>) =
        (&Frame(Packet(0, [1])), &Frame(Packet(0, [2])));
    assert!(is_match!(frame, FrameMatcher, #frame & !#other));
}
