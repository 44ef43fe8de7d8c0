//! The manual. Start with the [`tutorial`].

#[doc = include_str!("tutorial.md")]
pub mod tutorial {}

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
