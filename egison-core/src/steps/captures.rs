//! What `mc!(move …)` captures.

use alloc::sync::Arc;

use crate::typing::probe::{General, Probe, Special, probe};

/// How several `move` closures can each own a variable: by cloning it, or else an `Arc` of it.
pub struct Sharing;

pub struct AsItIs;
pub struct InArc;

probe!([T] Sharing, &T, |_|
    if [T: Clone] => AsItIs = AsItIs,
    else [] => InArc = InArc);

impl AsItIs {
    #[inline]
    pub fn __egison_share<T>(self, variable: T) -> T {
        variable
    }
}

impl InArc {
    pub fn __egison_share<T>(self, variable: T) -> Arc<T> {
        Arc::new(variable)
    }
}
