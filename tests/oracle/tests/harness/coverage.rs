//! How often each plan acted on each pattern form, on targets with results.
//!
//! A target without results cannot show that a plan loses some, so it does not count. The two test
//! programs share no state: each answers for half of the plans, with its own cases.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::sync::LazyLock;

use egison_core::work::Plan;
use egison_oracle::forms::Form;
use egison_oracle::select::Program;

use super::check::Outcome;

/// The most patterns that may match none of their targets, in percent.
const MOST_UNMATCHED: usize = 2;

fn program_for(plan: Plan) -> Program {
    match plan {
        Plan::ByteSearch
        | Plan::BinarySearch
        | Plan::FailureMemo
        | Plan::GapMemo
        | Plan::GapExtension
        | Plan::EmptyRepetition
        | Plan::DeferredBinding => Program::Ordered,
        Plan::Index
        | Plan::LookUp
        | Plan::Backjump
        | Plan::BagCheck
        | Plan::SubsetEnumeration
        | Plan::HashedEquality
        | Plan::Unrolling
        | Plan::KeptValue => Program::Unordered,
    }
}

/// Why the plan never acts in a clause with the form.
fn impossibility(plan: Plan, form: Form) -> Option<&'static str> {
    match (plan, form) {
        (
            Plan::Unrolling,
            Form::Join | Form::Or | Form::Subterm | Form::Constructor | Form::Loop,
        ) => Some("an unrolled clause chooses nothing but single elements"),
        (Plan::Unrolling, Form::Forall) => Some("an unrolled clause has no nested search"),
        _ => None,
    }
}

/// One case's runs. A run is a target, in every search mode.
pub struct Tally {
    forms: BTreeSet<Form>,
    runs: usize,
    with_results: usize,
    /// Among the runs with results.
    acted: BTreeMap<Plan, usize>,
}

impl Tally {
    pub fn new(forms: BTreeSet<Form>) -> Tally {
        Tally { forms, runs: 0, with_results: 0, acted: BTreeMap::new() }
    }

    pub fn record(&mut self, has_results: bool, plans: impl Iterator<Item = Plan>) {
        self.runs += 1;
        if has_results {
            self.with_results += 1;
            plans.for_each(|plan| *self.acted.entry(plan).or_default() += 1);
        }
    }
}

pub struct Coverage {
    plans: Vec<Plan>,
    tallies: Vec<&'static Tally>,
}

impl Coverage {
    /// A case that fails covers nothing.
    pub fn of(program: Program, outcomes: &[&'static LazyLock<Outcome>]) -> Coverage {
        Coverage {
            plans: Plan::ALL.iter().copied().filter(|it| program_for(*it) == program).collect(),
            tallies: outcomes.iter().filter_map(|outcome| outcome.as_ref().ok()).collect(),
        }
    }

    fn runs(&self, plan: Plan, form: Form) -> usize {
        let with_form = self.tallies.iter().filter(|it| it.forms.contains(&form));
        with_form.filter_map(|it| it.acted.get(&plan)).sum()
    }

    fn pairs(&self) -> impl Iterator<Item = (Plan, Form)> {
        self.plans.iter().flat_map(|plan| Form::ALL.iter().map(|form| (*plan, *form)))
    }

    fn unmatched(&self) -> usize {
        self.tallies.iter().filter(|it| it.with_results == 0).count()
    }

    pub fn assert_patterns_match(&self) {
        assert!(
            100 * self.unmatched() <= MOST_UNMATCHED * self.tallies.len(),
            "over {MOST_UNMATCHED}% of the patterns never matched"
        );
    }

    pub fn assert_plans_meet_forms(&self) {
        let (impossible, possible): (Vec<_>, Vec<_>) =
            self.pairs().partition(|(plan, form)| impossibility(*plan, *form).is_some());
        let has_runs = |(plan, form): &(Plan, Form)| self.runs(*plan, *form) > 0;
        let unmet = Vec::from_iter(possible.into_iter().filter(|it| !has_runs(it)));
        assert!(unmet.is_empty(), "add to `directed/crossings.rs`, for {unmet:?}");
        let met = Vec::from_iter(impossible.into_iter().filter(has_runs));
        assert!(met.is_empty(), "listed as impossible, but met: {met:?}");
    }
}

impl Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Runs with results in which the plan acted\n{:11}", "")?;
        self.plans.iter().try_for_each(|plan| write!(f, "  {plan:?}"))?;
        for form in Form::ALL {
            write!(f, "\n{:11}", form.spelling())?;
            for plan in &self.plans {
                let width = format!("{plan:?}").len();
                match (self.runs(*plan, *form), impossibility(*plan, *form)) {
                    (0, Some(_)) => write!(f, "  {:>width$}", "-")?,
                    (runs, _) => write!(f, "  {runs:width$}")?,
                }
            }
        }
        writeln!(f)?;
        for (plan, form) in self.pairs() {
            if let Some(reason) = impossibility(plan, form) {
                writeln!(f, "- {plan:?} with `{}`: {reason}", form.spelling())?;
            }
        }
        let sum =
            |count: fn(&Tally) -> usize| self.tallies.iter().map(|it| count(it)).sum::<usize>();
        writeln!(f, "{} of {} patterns never matched", self.unmatched(), self.tallies.len())?;
        write!(f, "{} of {} runs had results", sum(|it| it.with_results), sum(|it| it.runs))
    }
}
