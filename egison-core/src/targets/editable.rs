//! The collections that `take_first!` and `replace_all!` edit, and their replacement types.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;
use core::ops::{DerefMut, Range};

use crate::typing::gates::{Never, Open, Shut};
use crate::typing::pointers::{Behind, Itself};
use crate::typing::probe::{General, Probe, Special, probe};

/// A part's range, and the length of its replacement. In text both count bytes.
pub struct Splice {
    pub part: Range<usize>,
    pub items: usize,
}

pub trait Editable {
    /// An owned buffer of elements: a removed part, or the replacements.
    type Items: Items;

    fn take_range(&mut self, part: Range<usize>) -> Self::Items;

    /// `is_taken` has one entry for each element.
    fn take_each(&mut self, is_taken: &[bool]) -> Self::Items;

    fn append_items(&mut self, items: Self::Items);

    /// The splices ascend, their parts are not empty, and `items` holds all their replacements in order.
    fn splice_all(&mut self, splices: &[Splice], items: Self::Items);
}

/// A predicate that returns each entry of `is_taken` in turn.
fn verdicts(is_taken: &[bool]) -> impl FnMut() -> bool {
    let mut verdicts = is_taken.iter();
    move || verdicts.next() == Some(&true)
}

impl<T> Editable for Vec<T> {
    type Items = Self;

    fn take_range(&mut self, part: Range<usize>) -> Self {
        self.drain(part).collect()
    }

    fn take_each(&mut self, is_taken: &[bool]) -> Self {
        let mut is_taken = verdicts(is_taken);
        self.extract_if(.., |_| is_taken()).collect()
    }

    fn append_items(&mut self, mut items: Self) {
        self.append(&mut items);
    }

    fn splice_all(&mut self, splices: &[Splice], items: Self) {
        let removed: usize = splices.iter().map(|splice| splice.part.len()).sum();
        let all = Vec::with_capacity(self.len() - removed + items.len());
        let mut elements = mem::replace(self, all).into_iter();
        let (mut items, mut read) = (items.into_iter(), 0);
        for Splice { part, items: count } in splices {
            self.extend(elements.by_ref().take(part.start - read));
            self.extend(items.by_ref().take(*count));
            elements.nth(part.len() - 1);
            read = part.end;
        }
        self.extend(elements);
    }
}

/// Edits a deque as a `Vec`. Neither conversion allocates.
fn as_vec<T, R>(queue: &mut VecDeque<T>, edit: impl FnOnce(&mut Vec<T>) -> R) -> R {
    let mut elements = Vec::from(mem::take(queue));
    let result = edit(&mut elements);
    *queue = elements.into();
    result
}

impl<T> Editable for VecDeque<T> {
    type Items = Vec<T>;

    fn take_range(&mut self, part: Range<usize>) -> Vec<T> {
        self.drain(part).collect()
    }

    fn take_each(&mut self, is_taken: &[bool]) -> Vec<T> {
        as_vec(self, |elements| elements.take_each(is_taken))
    }

    fn append_items(&mut self, items: Vec<T>) {
        self.extend(items);
    }

    fn splice_all(&mut self, splices: &[Splice], items: Vec<T>) {
        as_vec(self, |elements| elements.splice_all(splices, items));
    }
}

impl Editable for String {
    type Items = Self;

    fn take_range(&mut self, part: Range<usize>) -> Self {
        self.drain(part).collect()
    }

    fn take_each(&mut self, is_taken: &[bool]) -> Self {
        let (mut is_taken, mut taken) = (verdicts(is_taken), String::new());
        self.retain(|letter| is_taken().then(|| taken.push(letter)).is_none());
        taken
    }

    fn append_items(&mut self, items: Self) {
        self.push_str(&items);
    }

    fn splice_all(&mut self, splices: &[Splice], items: Self) {
        let removed: usize = splices.iter().map(|splice| splice.part.len()).sum();
        let mut all = String::with_capacity(self.len() - removed + items.len());
        let (mut read, mut used) = (0, 0);
        for Splice { part, items: length } in splices {
            all.extend([&self[read..part.start], &items[used..used + length]]);
            (read, used) = (part.end, used + length);
        }
        *self = all + &self[read..];
    }
}

/// An editable collection, or a pointer to one.
#[diagnostic::on_unimplemented(
    message = "parts cannot be taken out of `{Self}`",
    label = "this must be a `&mut` to a `Vec`, a `VecDeque` or a `String`"
)]
pub trait ToEditable<Derefs> {
    type Editable: Editable;
    fn editable(&mut self) -> &mut Self::Editable;
}

#[diagnostic::do_not_recommend]
impl<C: Editable> ToEditable<Itself> for C {
    type Editable = C;

    #[inline]
    fn editable(&mut self) -> &mut C {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<P: DerefMut<Target: ToEditable<Derefs>>, Derefs> ToEditable<Behind<Derefs>> for P {
    type Editable = <P::Target as ToEditable<Derefs>>::Editable;

    #[inline]
    fn editable(&mut self) -> &mut Self::Editable {
        P::deref_mut(self).editable()
    }
}

type ItemsOf<C> = <C as Editable>::Items;

/// The collection, and an empty buffer for the replacements.
#[inline]
pub fn editable<C: ToEditable<Derefs> + ?Sized, Derefs>(
    collection: &mut C,
) -> (&mut C::Editable, ItemsOf<C::Editable>) {
    (collection.editable(), Default::default())
}

pub trait Items: Default + Extend<Self::Element> {
    type Element;
    fn length(&self) -> usize;
}

impl<T> Items for Vec<T> {
    type Element = T;

    #[inline]
    fn length(&self) -> usize {
        self.len()
    }
}

impl Items for String {
    type Element = char;

    #[inline]
    fn length(&self) -> usize {
        self.len()
    }
}

/// A replacement that is not an `IntoIterator`.
pub trait Piece<I> {
    fn append_to(&self, items: &mut I);
}

macro_rules! text {
    ($($text:ty),*) => {$(
        impl Piece<String> for $text {
            #[inline]
            fn append_to(&self, items: &mut String) {
                items.push_str(self);
            }
        }
    )*};
}

text!(str, String, Cow<'_, str>, Box<str>, Rc<str>, Arc<str>);

impl Piece<String> for char {
    #[inline]
    fn append_to(&self, items: &mut String) {
        items.push(*self);
    }
}

impl<P: Piece<String> + ?Sized> Piece<String> for &P {
    #[inline]
    fn append_to(&self, items: &mut String) {
        P::append_to(self, items);
    }
}

pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

/// A body that only panics has the type `!`, which stable Rust can name only by this projection.
impl<I> Piece<I> for <fn() -> ! as Returns>::Output {
    fn append_to(&self, _: &mut I) {}
}

/// Selects how a body's result is appended to the replacements.
pub struct Appending;

pub struct AsPiece;
pub struct AsElements;

probe!([I, X] Appending, (&I, &X), |_|
    if [X: Piece<I>] => AsPiece = AsPiece,
    else [] => AsElements = AsElements);

impl AsPiece {
    /// Returns the appended length.
    #[inline]
    pub fn __egison_append<I: Items>(self, items: &mut I, piece: impl Piece<I>) -> usize {
        let before = items.length();
        piece.append_to(items);
        items.length() - before
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot replace a part of a collection of `{Element}`",
    label = "this must be an `IntoIterator` of elements, or text in a `String`",
    note = "write `[x]` for one element and `[]` for none",
    note = "a pattern's variables borrow: write `[*x]`, `[x.clone()]` or `rest.to_vec()`"
)]
pub trait Replaces<Element, Gate>: IntoIterator<Item = Element> {}

#[diagnostic::do_not_recommend]
impl<X: IntoIterator<Item = Element>, Element> Replaces<Element, Open> for X {}

#[diagnostic::do_not_recommend]
impl<X: IntoIterator<Item = Element> + Never, Element> Replaces<Element, Shut> for X {}

impl AsElements {
    #[inline]
    pub fn __egison_append<I: Items, Gate>(
        self,
        items: &mut I,
        elements: impl Replaces<I::Element, Gate>,
    ) -> usize {
        let before = items.length();
        items.extend(elements);
        items.length() - before
    }
}
