//! The search for a first result, as an expression where the macro stands.
//!
//! It gives an `Option` of the bindings, tagged by clause, and the bodies run in a `match` on that. The search
//! itself runs in closures, so it leaves nothing in the caller's frame or future, and its target and matcher
//! are gone before a body runs.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::closure::{Closure, layout};
use super::entry::{Emitter, Tag, cfg_conditions, here, name_checks, result_slots, tags};
use super::statements::render;
use super::straight::Way;
use super::tree::Builder;
use super::{local, ours, runtime};
use crate::plan::{Plan, Slots, liveness, root_slots};
use crate::syntax::Code;

/// The borrow checker's time grows with the square of a closure's length.
const MOST_CLAUSES: usize = 16;

/// It grows with the cube of the lifetimes in a closure's result. With more variables than this, no closure
/// gives the bindings of all clauses.
const MOST_VARIABLES: usize = 32;

/// Clauses that share a closure.
enum Group<'p> {
    /// Neighbours that need no tree, or one clause that does.
    Run(&'p [Plan]),
    Many(Vec<Group<'p>>),
}

/// The statement that leaves a group with its tagged bindings.
type Exit<'e> = &'e dyn Fn(TokenStream) -> TokenStream;

fn leave_closure(found: TokenStream) -> TokenStream {
    quote_spanned!(here()=> return __egison::Passed(__egison::Some(#found));)
}

impl<'p> Group<'p> {
    fn of(plans: &'p [Plan]) -> Group<'p> {
        let is_plain = |plan: &Plan| plan.is_straight && plan.cfgs.is_empty();
        let runs = |plans: &'p [Plan]| {
            Group::many(plans.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(Group::Run))
        };
        Group::many(plans.chunks(MOST_CLAUSES).map(runs))
    }

    fn many(groups: impl Iterator<Item = Group<'p>>) -> Group<'p> {
        match <[Group<'p>; 1]>::try_from(Vec::from_iter(groups)) {
            Ok([only]) => only,
            Err(groups) => Group::Many(groups),
        }
    }

    /// Those of its clauses.
    fn tags(&self) -> Vec<Tag> {
        match self {
            Group::Run(plans) => tags(plans.len()),
            Group::Many(groups) => {
                let within = |(group, outer): (&Group<'_>, Tag)| {
                    Vec::from_iter(group.tags().into_iter().map(|it| it.within(&outer)))
                };
                groups.iter().zip(tags(groups.len())).flat_map(within).collect()
            }
        }
    }

    fn search(&self, exit: Exit<'_>) -> TokenStream {
        let groups = match self {
            Group::Run(plans) => return run(plans, exit),
            Group::Many(groups) => groups,
        };
        let try_group = |(group, tag): (&Group<'_>, Tag)| {
            let (found, search) = (local("found", here()), group.search(&leave_closure));
            let leave = exit(tag.around(quote!(#found), &quote_spanned!(here()=> __egison)));
            let attempt = quote_spanned! {here()=>
                if let __egison::Some(#found) = __egison::passing(#[cfg_attr(not(debug_assertions), inline(always))] || { #search __egison::fail() }) { #leave }
            };
            let conditions =
                if let Group::Run([plan]) = group { cfg_conditions(plan) } else { None };
            let Some((enabled, disabled)) = conditions else { return attempt };
            quote_spanned! {here()=>
                #[cfg(#enabled)] #attempt
                #[cfg(#disabled)] if let __egison::Some(#found) = __egison::no_result() { #leave }
            }
        };
        groups.iter().zip(tags(groups.len())).map(try_group).collect()
    }
}

impl Emitter {
    /// The tag of each clause's bindings.
    pub(super) fn tags_in_place(&self) -> Vec<Tag> {
        Group::of(&self.plans).tags()
    }

    /// `pass` makes the search's target of the variable that holds `target`.
    pub(super) fn first(
        &self,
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
        let variables: usize = self.plans.iter().map(|plan| plan.results.len()).sum();
        if self.plans.len() <= MOST_CLAUSES || variables <= MOST_VARIABLES {
            let search = Group::of(&self.plans).search(&leave_closure);
            return quote_spanned! {here()=>
                #support::searching_in(#target, #matcher, #[cfg_attr(not(debug_assertions), inline(always))] |#given, #by| { #root #search __egison::fail() })
            };
        }
        let leave =
            |found: TokenStream| quote_spanned!(here()=> break 'search __egison::Some(#found););
        let (search, subject) =
            (Group::of(&self.plans).search(&leave), local("subject", Span::call_site()));
        // Moved whole, the tuple leaves nothing to be dropped after the bodies.
        quote_spanned! {here()=>
            (match (#target, #matcher) {
                #subject => 'search: { let (#given, #by) = #subject; #root #search __egison::None }
            })
        }
    }
}

fn run(plans: &[Plan], exit: Exit<'_>) -> TokenStream {
    let (plan, mut builder) = (&plans[0], Builder::new(quote!()));
    plans.iter().for_each(|plan| name_checks(&mut builder, plan));
    let mut closure = Closure::owning(layout(&root_slots())).nested(None, Slots::new());
    let search = if plan.is_straight {
        let end = |(plan, tag): (&Plan, Tag)| {
            (result_slots(plan), move |it| exit(tag.around(it, &quote_spanned!(here()=> __egison))))
        };
        let ends = Vec::from_iter(plans.iter().zip(tags(plans.len())).map(end));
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
        let leave = exit(quote!(#found));
        quote_spanned!(here()=> if let __egison::Some(#found) = #first { #leave })
    };
    let statements = render(&builder.statements);
    quote!(#statements #search)
}
