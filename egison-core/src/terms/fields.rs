//! What `#[derive(Subterms)]` calls for each field, and the errors for one that cannot be walked.

use crate::terms::editing::Editor;
use crate::terms::graph::Reachable;
use crate::terms::identity::Identity;
use crate::terms::nodes::Node;
use crate::terms::steps::{Env, Step, Walk};
use crate::typing::ty::Ty;

/// The compile-time summary of a walk.
#[derive(Clone, Copy)]
pub struct Summary {
    /// Whether the walk certainly reaches the root type.
    pub finds: bool,
    /// As `finds`, but also true if the type graph is too large to tell.
    pub may_find: bool,
    pub has_unknown_lifetime: bool,
    /// The reason why the walk cannot be read, if any.
    pub fault: Option<&'static str>,
    pub is_read_only: bool,
}

const BLOCKED: &str = "has children that `#[derive(Subterms)]` cannot reach. It enters types that \
    derive `Subterms`, pointers, tuples, `Option`, `Result`, collections and the values of maps; \
    another crate's collection of a generic type needs that type in `#[subterms(with(…))]`. Write \
    `#[subterms(skip)]` on a field that holds no children";

const UNKNOWN_LIFETIME: &str = "hides which lifetimes its children have. Name their type, with its \
    lifetimes, in `#[subterms(with(…))]`";

const UNRESOLVED: &str = "has a type that is too large behind its aliases. Spell it out, or write \
    `#[subterms(skip)]` on a field that holds no children";

const READ_ONLY: &str = "has children that cannot be changed. Behind `Rc` or `Arc` they need `Clone`, \
    and in a set `Ord`, or `Hash` and `Eq`; behind `&` they can only be searched. A generic type must have those bounds, or name the children's \
    type in `#[subterms(with(…))]`";

impl Summary {
    pub const NOTHING: Summary = Summary {
        finds: false,
        may_find: false,
        has_unknown_lifetime: false,
        fault: None,
        is_read_only: false,
    };

    pub const fn blocked_if(finds: bool) -> Summary {
        Summary { finds, fault: if finds { Some(BLOCKED) } else { None }, ..Summary::NOTHING }
    }

    pub const fn unresolved_if(may_own: bool) -> Summary {
        Summary { fault: if may_own { Some(UNRESOLVED) } else { None }, ..Summary::NOTHING }
    }

    pub const fn read_only(self) -> Summary {
        Summary { is_read_only: self.finds, ..self }
    }

    pub const fn or(self, other: Summary) -> Summary {
        Summary {
            finds: self.finds || other.finds,
            may_find: self.may_find || other.may_find,
            has_unknown_lifetime: self.has_unknown_lifetime || other.has_unknown_lifetime,
            fault: if self.fault.is_some() { self.fault } else { other.fault },
            is_read_only: self.is_read_only || other.is_read_only,
        }
    }

    /// The summary of a walk into a node, given that of its type arguments.
    pub const fn at_node(self, within: &Reachable, root: u64) -> Summary {
        let finds = within.ids.contains(root);
        let fault = if finds && self.has_unknown_lifetime { Some(UNKNOWN_LIFETIME) } else { None };
        let may_find = finds || !within.is_complete;
        let own = Summary { finds, may_find, fault, ..Summary::NOTHING };
        Summary { has_unknown_lifetime: false, ..self.or(own) }
    }

    #[track_caller]
    const fn check(self, field: &str, edits: bool) {
        match self.fault {
            Some(fault) => refuse(field, fault),
            None if edits && self.is_read_only => refuse(field, READ_ONLY),
            None => {}
        }
    }
}

/// Stops the compilation. A constant's panic can format only one string, so this joins the parts.
#[track_caller]
const fn refuse(field: &str, fault: &str) {
    let (mut buffer, mut length) = ([0; 1024], 0);
    let mut parts: &[&str] = &["the field `", field, "` ", fault];
    while let [part, others @ ..] = parts {
        if let Some((place, _)) = buffer.split_at_mut(length).1.split_at_mut_checked(part.len()) {
            place.copy_from_slice(part.as_bytes());
            length += part.len();
        }
        parts = others;
    }
    match str::from_utf8(buffer.split_at(length).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("{}", fault),
    }
}

/// Reports a fault in field `AT` of `N`, even if nothing walks it.
#[track_caller]
pub const fn check_field<const AT: usize, N: Node, X: ?Sized, S: Step<X, N::Params>>(
    _: fn() -> Ty<S>,
) {
    <S::Closed<N, Identity>>::SUMMARY.check(N::FIELDS[AT], false);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_field<'a, const AT: usize, N: Node, R: Node + 'a, E, X: ?Sized, S>(
    _: fn() -> Ty<S>,
    field: &'a X,
    visit: &mut impl FnMut(&'a R),
) where
    E: Env<N::Params, R>,
    S: Step<X, N::Params>,
{
    const { <S::Closed<R, E>>::SUMMARY.check(N::FIELDS[AT], false) };
    <S::Closed<R, E>>::read(field, visit);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn edit_field<const AT: usize, N: Node, R: Node, E, X: ?Sized, S>(
    _: fn() -> Ty<S>,
    field: &mut X,
    editor: &mut impl Editor<R>,
) where
    E: Env<N::Params, R>,
    S: Step<X, N::Params>,
{
    // A walk stops at the root type. The code past it is compiled, but may lack the root's bounds.
    const { <S::Closed<R, E>>::SUMMARY.check(N::FIELDS[AT], E::IS_FIRST || N::ID != R::ID) };
    <S::Closed<R, E>>::edit(field, editor);
}
