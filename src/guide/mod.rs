//! The manual. Start with the [`tutorial`], or look your task up in the [`recipes`].
//!
//! Its pages share these words:
//!
//! | Word | Means |
//! |---|---|
//! | target | the data that a pattern is matched against |
//! | matcher | how to see the target, such as in order or in any order |
//! | clause | a pattern, perhaps a guard, and a result |
//! | bag, multiset | a collection whose order does not matter and whose repeats do |
//! | piece, rest | some of a collection's elements; those that a pattern has not taken yet |
//! | closed pattern | one that lists every element, such as `[p, q]` |
//! | choice, candidate | a place where a pattern can match in several ways; one of those ways |
//! | view | the cheap, borrowed form in which a matcher holds a target, such as `&[T]` for a `Vec<T>` |

#[doc = include_str!("tutorial.md")]
pub mod tutorial {}

// Its examples use other crates, so the package `egison-tests` runs them.
#[cfg(not(doctest))]
#[doc = include_str!("recipes.md")]
pub mod recipes {}

#[doc = include_str!("patterns.md")]
pub mod patterns {}

#[doc = include_str!("matchers.md")]
pub mod matchers {}

#[doc = include_str!("changing.md")]
pub mod changing {}

#[doc = include_str!("plans.md")]
pub mod plans {}

#[doc = include_str!("writing_a_matcher.md")]
pub mod writing_a_matcher {}

#[doc = include_str!("typing.md")]
pub mod typing {}

#[doc = include_str!("from_egison.md")]
pub mod from_egison {}

#[doc = include_str!("upgrading.md")]
pub mod upgrading {}
