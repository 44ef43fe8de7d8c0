//! The findings of an explanation's two passes.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::explaining::leftovers::Pairing;
use crate::explaining::showing::{Shown, text_of};
use crate::explaining::tries::{Failing, Scene, Try};
use crate::thresholds::{MAX_LISTED_LINES, MAX_TRIES_PER_PART};

/// How far one attempt has got.
#[derive(Clone, Copy)]
pub struct Progress {
    parts: usize,
    /// The number of the last closed bag pattern on its path that left something unmatched.
    bag: Option<usize>,
}

impl Progress {
    pub const START: Progress = Progress { parts: 0, bag: None };

    #[inline]
    pub fn onward(self) -> Progress {
        Progress { parts: self.parts + 1, ..self }
    }
}

#[derive(Default)]
pub struct Trace(RefCell<Findings>);

#[derive(Default)]
struct Findings {
    is_describing: bool,
    /// The first attempt that got furthest.
    furthest: Option<Progress>,
    tries: Vec<Try>,
    other_tries: usize,
    is_at_last_try: bool,
    /// How many closed bag patterns this pass has met, and the matching for the current one.
    bags: usize,
    pairing: Option<Pairing>,
    leftovers: Vec<String>,
}

impl Trace {
    pub fn arrive(
        &self,
        progress: Progress,
        (part, failing): (&'static str, Failing),
        scene: &Scene<'_>,
    ) -> Progress {
        let (findings, progress) = (&mut *self.0.borrow_mut(), progress.onward());
        let furthest = findings.furthest.map_or(0, |it| it.parts);
        findings.is_at_last_try = false;
        if !findings.is_describing && progress.parts > furthest {
            findings.furthest = Some(progress);
        } else if findings.is_describing && progress.parts == furthest {
            let alike = findings.tries.iter().filter(|it| it.part == part).count();
            findings.is_at_last_try =
                alike < MAX_TRIES_PER_PART && findings.tries.len() < MAX_LISTED_LINES;
            match findings.is_at_last_try {
                true => findings.tries.push(Try::new(part, failing, scene)),
                false => findings.other_tries += 1,
            }
        }
        progress
    }

    /// Records the value of a failed `#…`. Returns `false`, so that the test still fails.
    pub fn wanted(&self, value: Shown<'_>) -> bool {
        let findings = &mut *self.0.borrow_mut();
        if let Some(last) = findings.tries.last_mut().filter(|_| findings.is_at_last_try) {
            last.wanted = text_of(value);
        }
        false
    }

    pub fn begin_bag(&self, parts: usize, elements: Option<usize>) {
        self.0.borrow_mut().pairing = elements.map(|elements| Pairing::new(parts, elements));
    }

    /// Records that a part may match an element. Returns `false`, so that the next one is tried.
    pub fn fits(&self, part: usize, element: usize) -> bool {
        self.0.borrow_mut().pairing.iter_mut().for_each(|pairing| pairing.allow(part, element));
        false
    }

    pub fn end_bag(
        &self,
        progress: Progress,
        (whole, parts): (&str, &[&str]),
        element: &dyn Fn(usize) -> Option<String>,
    ) -> Progress {
        let findings = &mut *self.0.borrow_mut();
        findings.bags += 1;
        let (lone_parts, lone_elements) =
            findings.pairing.take().map(Pairing::leftovers).unwrap_or_default();
        if lone_parts.is_empty() && lone_elements.is_empty() {
            return progress;
        }
        let bag = Some(findings.bags);
        if findings.is_describing && findings.furthest.is_some_and(|it| it.bag == bag) {
            let element = |at: usize| element(at).unwrap_or_else(|| format!("element {at}"));
            findings.leftovers = [format!("pairing {whole} with the elements leaves:")]
                .into_iter()
                .chain(lines(["element", "patterns"], &lone_parts, &|at| parts[at].into()))
                .chain(lines(["pattern", "elements"], &lone_elements, &element))
                .collect();
        }
        Progress { bag, ..progress }
    }

    pub fn begin_describing(&self) {
        let findings = &mut *self.0.borrow_mut();
        (findings.is_describing, findings.bags) = (true, 0);
    }

    /// `limit` is the number of steps after which the search was stopped, if it was.
    pub fn explanation(self, limit: Option<usize>) -> Vec<String> {
        let Findings { tries, other_tries, leftovers, .. } = self.0.into_inner();
        let heading = match limit {
            Some(steps) => {
                format!("in its first {steps} steps, the search got no further than this:")
            }
            None => "the search got no further than this:".to_string(),
        };
        let others = (other_tries > 0).then(|| format!("  and {other_tries} more"));
        let tries = tries.iter().map(|it| format!("  {it}"));
        (tries.len() > 0)
            .then_some(heading)
            .into_iter()
            .chain(tries)
            .chain(others)
            .chain(leftovers)
            .collect()
    }
}

fn lines(
    [lacking, left]: [&str; 2],
    leftovers: &[usize],
    text: &dyn Fn(usize) -> String,
) -> Vec<String> {
    let others = leftovers.len().saturating_sub(MAX_LISTED_LINES);
    let listed = leftovers
        .iter()
        .take(MAX_LISTED_LINES)
        .map(|at| format!("  no {lacking} for {}", text(*at)));
    listed.chain((others > 0).then(|| format!("  no {lacking} for {others} more {left}"))).collect()
}
