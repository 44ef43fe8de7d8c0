//! What can be told of a logical plan. Each question is answered here and nowhere else.
//!
//! | Analysis | Question |
//! |---|---|
//! | [`uses`] | What does the plan do with a target, and what first? |
//! | [`provenance`] | Which collection, element and field does a target come from? |
//! | [`dependence`] | Which choices may change a value? |
//! | [`liveness`] | Which values decide whether the rest of a block has a result? |

pub mod dependence;
pub mod liveness;
pub mod provenance;
pub mod uses;
