//! Formats one failed attempt at one sub-pattern.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::explaining::showing::{Shown, text_of};
use crate::thresholds::MAX_SHOWN_VARIABLES;
use crate::traits::size::Size;

/// How a part fails.
#[derive(Clone, Copy)]
pub enum Failing {
    Mismatch,
    CounterExample,
    Guard,
}

/// A collection that can say how many elements it has.
pub trait Measured {
    fn length(&self) -> Option<usize>;
}

/// The search's state at a sub-pattern.
pub struct Scene<'v> {
    pub found: Shown<'v>,
    /// The sizes that the part can match, and the collection.
    pub sizes: Option<(Size, &'v dyn Measured)>,
    pub variables: &'v [(&'static str, Shown<'v>)],
}

pub struct Try {
    pub part: &'static str,
    failing: Failing,
    found: Option<String>,
    pub wanted: Option<String>,
    wrong_size: Option<(Size, usize)>,
    variables: Vec<String>,
}

impl Try {
    pub fn new(part: &'static str, failing: Failing, scene: &Scene<'_>) -> Try {
        let sizes = scene.sizes.and_then(|(size, it)| Some((size, it.length()?)));
        let variable =
            |(name, value): &(&str, Shown<'_>)| Some(format!("{name} = {}", text_of(*value)?));
        let last = &scene.variables[scene.variables.len().saturating_sub(MAX_SHOWN_VARIABLES)..];
        Try {
            part,
            failing,
            found: text_of(scene.found),
            wanted: None,
            wrong_size: sizes.filter(|(size, length)| !size.contains(*length)),
            variables: last.iter().filter_map(variable).collect(),
        }
    }
}

fn elements(Size { min, max }: Size) -> String {
    let noun = if max.unwrap_or(min) == 1 { "element" } else { "elements" };
    match max {
        None => format!("at least {min} {noun}"),
        Some(max) if max == min => format!("{min} {noun}"),
        Some(max) => format!("{min} to {max} {noun}"),
    }
}

impl fmt::Display for Try {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Try { part, failing, found, wanted, wrong_size, variables } = self;
        let after = |words: &str, text: &Option<String>| {
            text.as_ref().map_or(String::new(), |text| format!("{words}{text}"))
        };
        let variables = (!variables.is_empty()).then(|| variables.join(", "));
        match (failing, wrong_size, wanted) {
            (Failing::Guard, ..) => {
                return write!(
                    f,
                    "the pattern matched{}, but the guard's {part} did not hold",
                    after(" with ", &variables)
                );
            }
            (Failing::CounterExample, ..) if variables.is_some() => {
                return write!(f, "{part} has a counter-example{}", after(": ", &variables));
            }
            (_, Some((size, length)), _) => {
                write!(
                    f,
                    "{part} needs {} but found {length}{}",
                    elements(*size),
                    after(": ", found)
                )
            }
            (_, _, Some(wanted)) => {
                write!(f, "{part} wanted {wanted}{}", after(" but found ", found))
            }
            _ => write!(f, "{part} did not match{}", after(" ", found)),
        }?;
        f.write_str(&after(", with ", &variables))
    }
}
