//! A matcher and a target, waiting for a pattern.

use proc_macro2::Span;

use super::adapting::{Apart, has_collection_pattern, is_collection_pattern};
use super::lower::Lowering;
use super::siblings::Arranged;
use super::states::Piece;
use super::values::unsliced;
use super::{Slot, Spread, Term};
use crate::check::{Kind, Node};

#[derive(Clone, Copy)]
pub struct Atom {
    pub matcher: Slot,
    pub target: Slot,
    /// The target before it was adapted, which is what `$x` binds.
    pub given: Option<Slot>,
    /// Whether the matcher is known to fit the target as it is. A field's may need adapting.
    pub is_fitted: bool,
    /// Whether they are adapted for collection patterns, and if not, any slots that are.
    pub is_apart: bool,
    pub apart: Option<Apart>,
    /// The target's view, if one has been made.
    pub view: Option<Slot>,
    /// What `:` and `++` take apart: the target, or its view if that holds an index.
    pub searched: Slot,
    /// The collection that the target was cut from, or else the target.
    pub origin: Slot,
    /// Whether the target is a piece of a collection, so that `$x` binds its view.
    pub is_piece: bool,
    /// Whether the matcher is spelled as an ordered one.
    pub is_ordered: bool,
    /// Whether the pattern for a part starts here, before any choice but of a `|`'s branch.
    pub is_start: bool,
    /// Whether the pattern's size has been tested.
    pub is_sized: bool,
    /// Whether its elements are known to be enough for the pattern's.
    pub is_dealt: bool,
    /// How many choices had been lowered when it was readied, unless it is a piece.
    pub readied_after: Option<usize>,
    /// Whether the pattern that takes its next element is closed.
    pub is_short: bool,
    /// That of the choice that is being made of it.
    pub spread: Spread,
    /// Whether it is the right part of any split, whose first element the split's index serves. Under
    /// an unordered matcher, the subsets outweigh a scan.
    pub follows_split: bool,
    /// How many elements have been taken since the target was last a view.
    pub taken: usize,
    /// Whether the seek of a split has evaluated the value that the pattern begins with.
    pub is_sought: bool,
    pub arranged: Arranged,
}

impl Atom {
    pub fn new(matcher: Slot, target: Slot) -> Atom {
        let (view, searched) = (None, target);
        Atom {
            matcher,
            target,
            given: None,
            is_fitted: true,
            is_apart: false,
            apart: None,
            view,
            searched,
            origin: target,
            is_piece: false,
            is_ordered: false,
            is_start: false,
            is_sized: false,
            is_dealt: false,
            readied_after: None,
            is_short: false,
            spread: Spread::Splits,
            follows_split: false,
            taken: 0,
            is_sought: false,
            arranged: Arranged::default(),
        }
    }

    /// A piece of this atom's collection, given as a view.
    pub fn piece(self, view: Slot) -> Atom {
        Atom {
            is_sized: true,
            is_apart: true,
            is_ordered: self.is_ordered,
            origin: self.origin,
            ..Atom::viewed(self.matcher, view)
        }
    }

    /// As [`Atom::piece`], right of `++`. The check of a whole bag has seen through any further `++`.
    pub fn right_part(self, pattern: &Node, view: Slot) -> Atom {
        let is_dealt = self.is_dealt && matches!(unsliced(pattern).kind, Kind::Join(..));
        Atom { is_dealt, ..self.piece(view) }
    }

    /// An atom of which only the view is left.
    pub fn viewed(matcher: Slot, view: Slot) -> Atom {
        Atom { view: Some(view), is_piece: true, ..Atom::new(matcher, view) }
    }

    pub fn call(self, function: &str, target: Slot, more: impl IntoIterator<Item = Term>) -> Term {
        let arguments =
            [Term::Borrow(target)].into_iter().chain(more).chain([Term::Borrow(self.matcher)]);
        Term::Call(function.into(), arguments.collect())
    }

    pub fn view(self) -> Term {
        self.view.map_or_else(|| self.call("view", self.searched, []), Term::Take)
    }

    /// What `$x` binds.
    pub fn binding(self) -> Term {
        if self.is_piece { self.view() } else { Term::Take(self.given.unwrap_or(self.target)) }
    }
}

impl Lowering<'_> {
    /// Readies a new atom for `pattern`: adapts it, gives it any index of its own, and checks its bag.
    pub fn ready(&mut self, mut pattern: Node, mut atom: Atom) -> (Node, Atom) {
        let is_constant = |matcher: &crate::check::Expr| {
            matcher.uses.is_empty() && matches!(matcher.code.bare(), Some(syn::Expr::Path(_)))
        };
        match pattern.kind {
            Kind::As(matcher, inner) if is_constant(&matcher) => {
                let atom = self.rematch(&matcher, &inner, atom);
                return self.ready(*inner, atom);
            }
            kind => pattern.kind = kind,
        }
        if has_collection_pattern(&pattern) {
            atom = self.with_apart(&pattern, atom);
        }
        if may_look_up(&pattern) && !atom.is_start && !atom.is_ordered {
            let apart = atom.apart();
            let (matcher, target) = (Term::Borrow(apart.matcher), Term::Borrow(apart.target));
            let searched = match apart.view {
                Some(view) => Term::Probe("Searched", vec![matcher, target, Term::Borrow(view)]),
                None => match atom.arranged.prepared {
                    Some(cache) => {
                        Term::Probe("PreparedOnce", vec![matcher, target, Term::Borrow(cache)])
                    }
                    None => Term::Probe("Prepared", vec![matcher, target]),
                },
            };
            let slot = atom.apart.as_mut().map_or(&mut atom.searched, |it| &mut it.searched);
            *slot = self.compute(pattern.span, searched);
        }
        if is_collection_pattern(&pattern) {
            atom = atom.apart();
        }
        atom.readied_after = Some(self.choices);
        let atom = self.deal_chain(unsliced(&pattern), atom);
        (pattern, atom)
    }

    pub fn note_piece(&mut self, atom: Atom) {
        if atom.origin != atom.target && atom.is_piece {
            self.notes
                .pieces
                .insert(atom.target, Piece { matcher: atom.matcher, origin: atom.origin });
        }
    }

    /// What a later stage of `seq` matches.
    pub fn gather(&mut self, span: Span, atoms: &[Atom]) -> Atom {
        let matcher = match atoms {
            [only] => return *only,
            [] => Term::Constant("Eql"),
            _ => Term::Tuple(atoms.iter().map(|atom| Term::Take(atom.matcher)).collect()),
        };
        let target = Term::Tuple(atoms.iter().map(|atom| atom.binding()).collect());
        Atom {
            is_fitted: false,
            ..Atom::new(self.compute(span, matcher), self.compute(span, target))
        }
    }
}

/// Whether `pattern` may ask its target, or a rest of it, for an element by value.
fn may_look_up(pattern: &Node) -> bool {
    match &pattern.kind {
        Kind::Cons(head, rest) => super::values::leading_value(head).is_some() || may_look_up(rest),
        Kind::Join(left, right) => may_look_up(left) || may_look_up(right),
        // What will match it is not known yet.
        Kind::Aside(_) | Kind::Loop(_) => true,
        _ => pattern.same_target().into_iter().any(may_look_up),
    }
}
