//! Every name that the macros' output uses. None of it is promised to users.

pub use core::clone::Clone;
pub use core::cmp::Ordering;
pub use core::default::Default;
pub use core::format_args;
pub use core::iter::IntoIterator;
pub use core::option::Option::{None, Some};

pub use frunk_core::hlist::{HCons, HNil};
pub use frunk_core::{HList, hlist, hlist_pat};

pub use crate::candidates::finder::finder;
pub use crate::candidates::hash_join::HashJoin;
pub use crate::candidates::scan::Scan;
pub use crate::candidates::seek::{Seek, find, giving_first, lenient, look_up, seek_cursor, typed};
pub use crate::candidates::splits::{find_infix, find_split};
pub use crate::explaining::showing::shown;
pub use crate::explaining::trace::{Progress, Trace};
pub use crate::explaining::tries::Failing;
pub use crate::matchers::derived::{
    ACYCLIC, Compares, ComparesFields, NoSuchAssociatedItem, ONLY_MARKERS, Reaches, ValueOf,
    bound_set, field_probe, modulus,
};
pub use crate::matchers::scalar::Eql;
pub use crate::matchers::structs::{FieldPat, StructPat};
pub use crate::nodes::Either;
pub use crate::nodes::backjump::{
    Abandonable, BackjumpIfEmpty, backjump, backjump_if, proceed, proceeding,
};
pub use crate::nodes::choose::Choose;
pub use crate::nodes::closures::{
    accept, either, fail, keyed, no_clause, passing, seeking, stage, without_rows,
};
pub use crate::nodes::deferred_binding::accept_deferring;
pub use crate::nodes::failure_memo::{FailureMemo, failure_table};
pub use crate::nodes::or::{Branches, ClauseList};
pub use crate::nodes::repeat::Repeat;
pub use crate::nodes::template::{Looping, Ready, WithCache};
pub use crate::nodes::unrolled::Unrolled;
pub use crate::nodes::wrap::{Leave, Not, Pass, Pulled};
pub use crate::persistent::stack::{empty as frames, pop, push};
pub use crate::search::clauses::{Compiled, body, expected, narrow};
pub use crate::search::edits::{Changes, changes};
pub use crate::search::outcome::{
    asserting, choosing_arm, explanation, explore, failure, first_result, is_found, no_arm,
    no_match, no_result, searching_in,
};
pub use crate::search::parts::{divide, divide_in_order, parts};
pub use crate::signals::Passed;
pub use crate::steps::adapting::{
    Fitting, PartOf, Passing, Searching, TakingApart, TakingApartInOrder, adapt, adapted_view,
    pair_type, passing_by, settle,
};
pub use crate::steps::bags::{
    BagCheck, is_feasible, is_feasible_with_concat, piece_equals, subset_constraint, value_demands,
};
pub use crate::steps::caches::{PreparedOnce, adapt_once, cache, is_free};
pub use crate::steps::captures::Sharing;
pub use crate::steps::collections::{
    Closed, InnerGap, Prepared, Searched, SingleCons, any_size_if, closed, concat_bounds,
    concat_constrained, either_size, element_matcher, element_type, inner_gap, may_have_size, nil,
    right_part_fits,
};
pub use crate::steps::comparisons::{
    ByParts, Comparable, Computed, Emptiness, Needle, OrderOf, apply, bound_holds, memo, memoised,
    satisfies, value_size, view,
};
pub use crate::steps::constants::{Reaching, is_constant, reach_constant};
pub use crate::steps::deferred_binding::{BindingStack, binding_stack, deferred};
pub use crate::steps::derefs::{captures, is_pure, to_field, to_pointee, to_shape};
pub use crate::steps::equality::{Comparing, ComparingView, equals, equals_collection};
pub use crate::steps::failure_memo::{
    Address, Mark, MarkOfSet, PositionOf, changes_seen, check_progress, epoch, first_mark, moved,
    no_checkpoint, phase, resample,
};
pub use crate::steps::gaps::{EndsAtFirst, Unsearched, searching};
pub use crate::steps::keys::{
    ConcatRows, ConsRows, ElementRows, Onwards, RightRows, SoughtRows, computed_part,
    computed_value, first, known_part, known_value, may_change, report, report_operand, upcoming,
    value_of,
};
pub use crate::steps::loops::{
    Peeled, advance, count, counter, finished, first_index, index, longest, may_go_on,
    repetition_counts, repetitions, spend, stop, with_times,
};
pub use crate::steps::parts::{arguments, tuple, tuple_of_any_length};
pub use crate::steps::projections::{
    AnyIndex, access_if_pure, expectation, hinted, read, roots, to_read,
};
pub use crate::steps::sharing::{
    IsRepeatable, IsRepeatableConstructor, owns_nothing, share_only_if,
};
pub use crate::steps::structs::{Holder, field, fields, fields_of};
pub use crate::steps::tracing::{Sizes, arrive, begin_bag, end_bag, numbered};
pub use crate::steps::variables::{
    bind, index_value, indexed, let_value, phantom_item, row, unread,
};
pub use crate::steps::windows::{evaluate, starting, untried, window};
pub use crate::targets::editable::{Appending, editable};
pub use crate::terms::generated::*;
pub use crate::traits::collection::CollectionPat;
pub use crate::traits::matcher::{Matcher, ValuePat};
pub use crate::traits::shortcuts::{ByElement, ByInfix, ByKey, BySplit};
pub use crate::traits::size::Size;
pub use crate::typing::gates::{
    MatcherUnknown, Open, begin, collection, continuing, fitting, gated, loop_types,
    require_context, root,
};
pub use crate::typing::probe::Probe;
pub use crate::typing::signature::closure;
pub use crate::typing::ty::{halves, no_value, pointer_type, same_type, type_of, unify, unknown};

/// The traits behind autoref and autoderef specialisation. A glob import of this adds no name to the user's scope.
pub mod dispatch {
    pub use crate::matchers::derived::{
        AssociatedItem as _, Comparable as _, Incomparable as _, NotDerived as _,
    };

    pub use crate::steps::structs::{Borrowed as _, Moved as _};
    pub use crate::typing::ladder::Rung as _;
    pub use crate::typing::probe::{General as _, Special as _};
}
