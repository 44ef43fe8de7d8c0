//! The slots that stand for a target.

use crate::plan::physical::{Slot, Term};

/// A matcher and a target.
#[derive(Clone, Copy)]
pub struct Atom {
    pub matcher: Slot,
    pub target: Slot,
    /// The target before it was adapted, which is what `$x` binds.
    pub given: Option<Slot>,
    /// The target's view, if one has been made.
    pub view: Option<Slot>,
    /// What `:` and `++` take apart: the target, or its view if that holds an index.
    pub searched: Slot,
    /// The base collection that the target was cut from, or else the target.
    pub base: Slot,
    /// Whether the matcher is known to fit the target as it is. A field's may need adapting.
    pub is_fitted: bool,
    /// Whether the target is a piece of a collection, so that `$x` binds its view.
    pub is_piece: bool,
    /// How many elements have been taken since the target was last a view.
    pub taken: usize,
}

/// How far a logical target has been readied.
#[derive(Clone, Copy)]
pub struct Entry {
    pub atom: Atom,
    /// Whether it has had all that its uses need.
    pub is_ready: bool,
    /// The atom, adapted for collection patterns.
    pub collection: Option<Atom>,
    /// That atom's matcher, once it is known to have those patterns.
    pub checked: Option<Slot>,
    pub caches: Caches,
}

/// The caches for adapting a target under `as`, for adapting it to a collection pattern, and for its view.
#[derive(Clone, Copy, Default)]
pub struct Caches {
    pub fitted: Option<Slot>,
    pub collection: Option<Slot>,
    pub view: Option<Slot>,
}

impl Atom {
    pub fn new(matcher: Slot, target: Slot) -> Atom {
        let (given, view, searched, base) = (None, None, target, target);
        Atom {
            matcher,
            target,
            given,
            view,
            searched,
            base,
            is_fitted: true,
            is_piece: false,
            taken: 0,
        }
    }

    pub fn unfitted(matcher: Slot, target: Slot) -> Atom {
        Atom { is_fitted: false, ..Atom::new(matcher, target) }
    }

    /// An atom of which only the view is left.
    pub fn viewed(matcher: Slot, view: Slot) -> Atom {
        Atom { view: Some(view), is_piece: true, ..Atom::new(matcher, view) }
    }

    /// A piece of this atom's collection, given as a view.
    pub fn piece(self, view: Slot) -> Atom {
        Atom { base: self.base, ..Atom::viewed(self.matcher, view) }
    }

    /// A call with references to `target` first and to the matcher last.
    pub fn call(self, function: &str, target: Slot, more: impl IntoIterator<Item = Term>) -> Term {
        let arguments =
            [Term::Borrow(target)].into_iter().chain(more).chain([Term::Borrow(self.matcher)]);
        Term::Call(function.into(), arguments.collect())
    }

    /// A probe about the matcher and what it takes apart.
    pub fn probe(self, question: &'static str) -> Term {
        Term::Probe(question, vec![Term::Borrow(self.matcher), Term::Borrow(self.searched)])
    }

    pub fn view(self) -> Term {
        self.view.map_or_else(|| self.call("view", self.searched, []), Term::Take)
    }

    /// What `$x` binds.
    pub fn binding(self) -> Term {
        if self.is_piece { self.view() } else { Term::Take(self.given.unwrap_or(self.target)) }
    }
}

impl Entry {
    pub fn new(atom: Atom) -> Entry {
        Entry { atom, is_ready: false, collection: None, checked: None, caches: Caches::default() }
    }

    /// An atom that is adapted only at a collection pattern of its own.
    pub fn ready(atom: Atom) -> Entry {
        Entry { is_ready: true, ..Entry::new(atom) }
    }

    /// An atom that needs no adapting.
    pub fn collection(atom: Atom) -> Entry {
        Entry { collection: Some(atom), ..Entry::ready(atom) }
    }

    /// A piece that a scan has cut, and so has checked the matcher of.
    pub fn cut(atom: Atom) -> Entry {
        Entry { checked: Some(atom.matcher), ..Entry::collection(atom) }
    }

    /// The view of the collection, if the target has been adapted as one.
    pub fn view(self) -> Term {
        self.collection.unwrap_or(self.atom).view()
    }
}
