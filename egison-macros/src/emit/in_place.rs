//! The search for a first result, as an expression where the macro stands.
//!
//! It gives the bindings, tagged by clause, and the bodies run in a `match` on that. The search
//! itself runs in closures, so it leaves nothing in the caller's frame or future, and its target and matcher
//! are gone before a body runs.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::closure::{Closure, layout};
use super::entry::{Emitter, cfg_conditions, here, name_checks, result_slots};
use super::statements::render;
use super::straight::Way;
use super::tags::Tag;
use super::tree::Builder;
use super::{local, ours, runtime};
use crate::plan::{Plan, Slots, liveness, root_slots};
use crate::syntax::Code;

/// The borrow checker's time grows with the square of a closure's length.
const MOST_CLAUSES: usize = 16;

/// It also grows with the number of arms times the lifetimes that each arm's pattern names. With more
/// variables than this, the result has a column for each closure.
const MOST_VARIABLES: usize = 32;

/// Clauses that share a closure.
enum Group<'p> {
    /// Neighbours that need no tree, or one clause that does.
    Run(&'p [Plan]),
    Many(Vec<(Group<'p>, Tag)>),
}

/// Leaves a closure with a result.
fn leave(tag: &Tag, bindings: TokenStream) -> TokenStream {
    let found = tag.value(bindings, &quote_spanned!(here()=> __egison));
    quote_spanned!(here()=> return __egison::Passed(__egison::Some(#found));)
}

impl<'p> Group<'p> {
    fn of(plans: &'p [Plan]) -> Group<'p> {
        let is_plain = |plan: &Plan| plan.is_straight && plan.cfgs.is_empty();
        let runs = |plans: &'p [Plan]| {
            Group::many(
                plans.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(Group::Run),
                Tag::in_tree,
            )
        };
        let variables: usize = plans.iter().map(|plan| plan.results.len()).sum();
        let tags = if variables > MOST_VARIABLES { Tag::in_columns } else { Tag::in_tree };
        Group::many(plans.chunks(MOST_CLAUSES).map(runs), tags)
    }

    fn many(groups: impl Iterator<Item = Group<'p>>, tags: fn(usize) -> Vec<Tag>) -> Group<'p> {
        match <[Group<'p>; 1]>::try_from(Vec::from_iter(groups)) {
            Ok([only]) => only,
            Err(groups) => {
                let tags = tags(groups.len());
                Group::Many(groups.into_iter().zip(tags).collect())
            }
        }
    }

    /// Those of its clauses.
    fn tags(&self) -> Vec<Tag> {
        match self {
            Group::Run(plans) => Tag::in_tree(plans.len()),
            Group::Many(groups) => {
                let tags = groups
                    .iter()
                    .flat_map(|(group, outer)| group.tags().into_iter().map(|it| it.within(outer)));
                tags.collect()
            }
        }
    }

    /// The body of its closure.
    fn search(&self) -> TokenStream {
        let attempt = |(group, tag): &(Group<'_>, Tag)| {
            let (found, search) = (local("found", here()), group.search());
            let leave = leave(tag, quote!(#found));
            let attempt = quote_spanned! {here()=>
                if let __egison::Some(#found) = __egison::passing(#[cfg_attr(not(debug_assertions), inline(always))] || { #search }) { #leave }
            };
            let conditions =
                if let Group::Run([plan]) = group { cfg_conditions(plan) } else { None };
            let Some((enabled, disabled)) = conditions else { return attempt };
            quote_spanned! {here()=>
                #[cfg(#enabled)] #attempt
                #[cfg(#disabled)] if let __egison::Some(#found) = __egison::no_result() { #leave }
            }
        };
        let attempts = match self {
            Group::Run(plans) => run(plans),
            Group::Many(groups) => groups.iter().map(attempt).collect(),
        };
        quote_spanned!(here()=> #attempts __egison::fail())
    }
}

impl Emitter {
    /// The tag of each clause's bindings.
    pub(super) fn tags_in_place(&self) -> Vec<Tag> {
        Group::of(&self.plans).tags()
    }

    /// A call of the runtime's `driver`. `pass` makes the search's target of the variable that holds `target`.
    pub(super) fn search(
        &self,
        driver: &str,
        target: &TokenStream,
        pass: &dyn Fn(&TokenStream) -> TokenStream,
        matcher: &Code,
    ) -> TokenStream {
        let (support, matcher, place) = (&self.support, &matcher.tokens, matcher.tokens.span());
        let [given, by, types, env] =
            ["given", "by", "types", "env"].map(|name| local(name, place));
        let (way, [pair_type, begin]) =
            (self.root_way(&types, place), ["pair_type", "begin"].map(|it| runtime(it, place)));
        let passed = pass(&quote!(#given));
        let root = quote_spanned! {ours(place)=>
            use #support::{self as __egison, dispatch::*};
            let #given = #passed;
            let #types = #pair_type(&#given, &#by);
            let #env = #begin(#types, #way, #by, #given);
        };
        let (driver, search) = (Ident::new(driver, here()), Group::of(&self.plans).search());
        quote_spanned! {here()=>
            #support::#driver(#target, #matcher, #[cfg_attr(not(debug_assertions), inline(always))] |#given, #by| { #root #search })
        }
    }
}

fn run(plans: &[Plan]) -> TokenStream {
    let (plan, mut builder) = (&plans[0], Builder::new(quote!()));
    plans.iter().for_each(|plan| name_checks(&mut builder, plan));
    let mut closure = Closure::owning(layout(&root_slots())).nested(None, Slots::new());
    let search = if plan.is_straight {
        let end = |(plan, tag): (&Plan, Tag)| (result_slots(plan), move |it| leave(&tag, it));
        let ends = Vec::from_iter(plans.iter().zip(Tag::in_tree(plans.len())).map(end));
        let ways = plans
            .iter()
            .zip(&ends)
            .map(|(plan, (results, finish))| Way::new(plan.span, &plan.steps, results, finish));
        closure.ways(&Vec::from_iter(ways));
        closure.statements
    } else {
        let (needs, results) = (
            layout(&liveness::before_block(&plan.steps, result_slots(plan))),
            layout(&result_slots(plan)),
        );
        builder.span = plan.span;
        let input = builder.define(closure.pack(&needs, plan.span, &Slots::new()), Vec::new());
        let ty = builder.define(builder.call("type_of", &[&quote!(&#input)]), Vec::new());
        let built = builder.clause(&plan.steps, needs, ty, &results);
        let first =
            builder.call("first_result", &[&builder.blueprint(built.node), &input, &built.out]);
        let found = local("found", plan.span);
        let leave = leave(&Tag::default(), quote!(#found));
        quote_spanned!(here()=> if let __egison::Some(#found) = #first { #leave })
    };
    let statements = render(&builder.statements);
    quote!(#statements #search)
}
