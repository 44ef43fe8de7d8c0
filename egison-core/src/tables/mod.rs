//! What a search builds so as not to do work again. Nothing here knows an element's type.

pub mod failures;
pub mod floors;
pub mod hash_index;
