//! The interface of an adapter: it converts a matcher and a target into a pair that fits.

use crate::traits::matcher::Matcher;
use crate::typing::ladder::Native;

pub trait Adapts<M, T> {
    type Matcher;
    type Target;

    fn adapt(matcher: M, target: T) -> (Self::Matcher, Self::Target);

    /// The adapted target's view, given the original's.
    #[inline]
    fn view(
        _: M::View,
        matcher: &Self::Matcher,
        target: &Self::Target,
    ) -> <Self::Matcher as Matcher<Self::Target>>::View
    where
        M: Matcher<T>,
        Self::Matcher: Matcher<Self::Target>,
        Self::Target: Clone,
    {
        matcher.view(target.clone())
    }
}

impl<M, T> Adapts<M, T> for Native {
    type Matcher = M;
    type Target = T;

    #[inline]
    fn adapt(matcher: M, target: T) -> (M, T) {
        (matcher, target)
    }

    #[inline]
    fn view(view: M::View, _: &M, _: &T) -> M::View
    where
        M: Matcher<T>,
    {
        view
    }
}
