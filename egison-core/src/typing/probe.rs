//! Autoref specialisation: a *probe* tests at compile time whether a type has an optional trait.
//!
//! `(&&Probe(question, subject)).__egison_probe()` resolves to a [`Special`] impl if its bounds
//! hold, and otherwise to the [`General`] one, which has one reference less. This needs concrete
//! types, so it happens in the macros' output and not in generic code.

pub struct Probe<Question, Subject>(pub Question, pub Subject);

pub trait Special {
    type Answer;
    fn __egison_probe(&self) -> Self::Answer;
}

pub trait General {
    type Answer;
    fn __egison_probe(&self) -> Self::Answer;
}

macro_rules! probe {
    (
        [$($generics:tt)*] $question:ty, $subject:ty, |$parts:pat_param|
        if [$($bounds:tt)*] => $special:ty = $special_answer:expr,
        else [$($general_bounds:tt)*] => $general:ty = $general_answer:expr
    ) => {
        impl<$($generics)*> Special for &Probe<$question, $subject> where $($bounds)* {
            type Answer = $special;

            #[inline]
            #[allow(unused_variables)]
            fn __egison_probe(&self) -> $special {
                let $parts = self.1;
                $special_answer
            }
        }

        impl<$($generics)*> General for Probe<$question, $subject> where $($general_bounds)* {
            type Answer = $general;

            #[inline]
            #[allow(unused_variables)]
            fn __egison_probe(&self) -> $general {
                let $parts = self.1;
                $general_answer
            }
        }
    };
}

pub(crate) use probe;
