//! Steps of the instrumented pattern that explains a failed assertion.

use alloc::rc::Rc;

use crate::explaining::showing::{Shown, Shows, text_of};
use crate::explaining::trace::{Progress, Trace};
use crate::explaining::tries::{Failing, Measured, Scene};
use crate::steps::bags::FeasibilityCheck;
use crate::steps::failure_memo::Locates;
use crate::targets::collections::IntoBag;
use crate::thresholds::MAX_EXPLAINED_BAG;
use crate::traits::size::Size;
use crate::typing::probe::{General, Probe, Special, probe};

#[inline]
pub fn arrive(
    trace: &Trace,
    progress: Progress,
    part: (&'static str, Failing),
    found: Shown<'_>,
    sizes: Option<(Size, &dyn Measured)>,
    variables: &[(&'static str, Shown<'_>)],
) -> Progress {
    trace.arrive(progress, part, &Scene { found, sizes, variables })
}

impl<T: IntoBag> Measured for T {
    fn length(&self) -> Option<usize> {
        let bag = self.clone().into_bag().uniform();
        bag.size().max.map(|_| bag.len())
    }
}

/// A collection pattern's size bounds and its target, if the matcher is built in.
pub struct Sizes;

probe!(['t, M, T] Sizes, (Size, &'t T, &M), |(size, target, _)|
    if [M: Locates<T>, T: IntoBag] => Option<(Size, &'t dyn Measured)> = Some((size, target)),
    else [] => Option<(Size, &'t dyn Measured)> = None);

/// The elements to pair with a closed pattern's sub-patterns. Empty under an ordered matcher.
pub fn begin_bag<D: FeasibilityCheck>(trace: &Trace, checker: D, parts: usize) -> Rc<[D::Element]> {
    let elements = checker.elements(MAX_EXPLAINED_BAG);
    trace.begin_bag(parts, elements.as_ref().map(|all| all.len()));
    elements.unwrap_or_default().into()
}

#[inline]
pub fn numbered<E: Clone>(elements: Rc<[E]>) -> impl Iterator<Item = (usize, E)> {
    (0..elements.len()).map(move |at| (at, elements[at].clone()))
}

#[inline]
pub fn end_bag<E: Shows<Fallback>, Fallback>(
    trace: &Trace,
    progress: Progress,
    written: (&str, &[&str]),
    elements: Rc<[E]>,
    _: Fallback,
) -> Progress {
    trace.end_bag(progress, written, &|at| text_of(elements[at].shown()))
}
