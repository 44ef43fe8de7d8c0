//! The names that `#[derive(Subterms)]` and `**` use.

pub use crate::terms::editing::{Editor, Every};
pub use crate::terms::fields::{Aliased, Editable, entered, unnamed};
pub use crate::terms::holders::{Along, Edits, Enter, Holds, Skip};
pub use crate::terms::preorder::subterms;
pub use crate::terms::subterms::Subterms;
