//! Lazy adaptation of a field: done when matching reaches the field, and then memoised.
//!
//! Adapting may run a user's `Deref` or iterator, which the tests of earlier fields may guard, so
//! it cannot be hoisted. But if those fields make choices, one copy or index must serve all their
//! candidates. So a cache is made before the choices, and filled after. A cheap adapter's is `()`.

use alloc::sync::Arc;

use crate::matchers::adapting::{Adapter, PartByPart};
use crate::targets::routes::{CollectChars, Direct, Drain, Exhaust, Gather, Through};
use crate::traits::matcher::Matcher;
use crate::traits::shortcuts::KeepsIndex;
use crate::typing::adapts::Adapts;
use crate::typing::ladder::Native;
use crate::typing::probe::{General, Probe, Special};
use crate::typing::ty::Ty;

pub trait Cache<V> {
    fn get_or(&self, make: impl FnOnce() -> V) -> V;
}

impl<V> Cache<V> for () {
    #[inline]
    fn get_or(&self, make: impl FnOnce() -> V) -> V {
        make()
    }
}

/// A cache that its clones share. Unlike a `OnceCell`, it leaves a search `Send`.
#[derive(Clone)]
pub struct Shared<V>(Arc<Slot<V>>);

#[cfg(feature = "std")]
type Slot<V> = std::sync::Mutex<Option<V>>;
#[cfg(not(feature = "std"))]
type Slot<V> = boxcar::Vec<V>;

impl<V> Default for Shared<V> {
    fn default() -> Self {
        Shared(Arc::default())
    }
}

impl<V: Clone> Cache<V> for Shared<V> {
    #[cfg(feature = "std")]
    fn get_or(&self, make: impl FnOnce() -> V) -> V {
        let mut slot = self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        slot.get_or_insert_with(make).clone()
    }

    #[cfg(not(feature = "std"))]
    fn get_or(&self, make: impl FnOnce() -> V) -> V {
        self.0.get(0).unwrap_or_else(|| &self.0[self.0.push(make())]).clone()
    }
}

/// The cost class of an adapter or a route.
pub trait Costs {
    /// Whether it runs no user code, and so may be hoisted.
    const IS_FREE: bool = false;
    type Cache<V>;
}

impl Costs for Native {
    const IS_FREE: bool = true;
    type Cache<V> = ();
}

impl Costs for Direct {
    const IS_FREE: bool = true;
    type Cache<V> = ();
}

impl<R: Costs> Costs for Through<R> {
    type Cache<V> = R::Cache<V>;
}

impl<R: Costs, C> Costs for Adapter<R, C> {
    const IS_FREE: bool = R::IS_FREE;
    type Cache<V> = R::Cache<V>;
}

macro_rules! lists_elements {
    ($($route:ident $(<$parameter:ident>)?),*) => {$(
        impl<$($parameter)?> Costs for $route<$($parameter)?> {
            type Cache<V> = Shared<V>;
        }
    )*};
}

lists_elements!(Gather<Kind>, Drain<Kind>, Exhaust, CollectChars, PartByPart<Strategies>);

#[inline]
pub fn is_free<W: Costs>(_: Ty<W>) -> bool {
    W::IS_FREE
}

/// An empty cache, whose type is inferred from its use.
#[inline]
pub fn cache<C: Default>() -> C {
    C::default()
}

#[inline]
pub fn adapt_once<W, M, T>(
    _: Ty<W>,
    target: T,
    matcher: M,
    cache: &W::Cache<(W::Matcher, W::Target)>,
) -> (W::Matcher, W::Target)
where
    W: Adapts<M, T> + Costs,
    W::Cache<(W::Matcher, W::Target)>: Cache<(W::Matcher, W::Target)>,
{
    cache.get_or(|| W::adapt(matcher, target))
}

/// As [`Prepared`](crate::steps::collections::Prepared), with a cache.
pub struct PreparedOnce;

impl<M: KeepsIndex + Matcher<T, View = X>, T: Clone, X: Clone> Special
    for &Probe<PreparedOnce, (&M, &T, &Shared<X>)>
{
    type Answer = X;

    #[inline]
    fn __egison_probe(&self) -> X {
        let (matcher, target, cache) = self.1;
        cache.get_or(|| matcher.view(target.clone()))
    }
}

impl<M, T: Clone> General for Probe<PreparedOnce, (&M, &T, &())> {
    type Answer = T;

    #[inline]
    fn __egison_probe(&self) -> T {
        self.1.1.clone()
    }
}
