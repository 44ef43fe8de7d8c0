//! The variables that `mc!(move …)` captures.

use alloc::sync::Arc;

use crate::typing::probe::{General, Probe, Special, probe};

/// Selects how several `move` closures each own a variable: by a clone of it, or of an `Arc`.
pub struct Sharing;

pub struct AsItIs;
pub struct InArc;

probe!([T] Sharing, &T, |_|
    if [T: Clone] => AsItIs = AsItIs,
    else [] => InArc = InArc);

/// A copy of a variable that is `Clone`.
pub struct Cloned<T>(T);

impl AsItIs {
    #[inline]
    pub fn __egison_clone<T: Clone>(self, variable: &T) -> Cloned<T> {
        Cloned(variable.clone())
    }

    #[inline]
    pub fn __egison_own<T>(self, variable: T) -> T {
        variable
    }
}

impl<T> Cloned<T> {
    #[inline]
    pub fn __egison_or<Owner>(self, _: &Owner) -> T {
        self.0
    }
}

impl InArc {
    pub fn __egison_clone<T>(self, _: &T) -> InArc {
        self
    }

    pub fn __egison_own<T>(self, variable: T) -> Arc<T> {
        Arc::new(variable)
    }

    pub fn __egison_or<T>(self, owner: &Arc<T>) -> Arc<T> {
        Arc::clone(owner)
    }
}
