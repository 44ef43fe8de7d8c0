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
use super::statements::{attribute, render};
use super::straight::Alternative;
use super::tags::Tag;
use super::tree::Builder;
use super::{local, ours, runtime};
use crate::plan::thresholds::{MAX_CLAUSES_IN_A_CLOSURE, MAX_VARIABLES_IN_A_COLUMN};
use crate::plan::{Plan, Slots, liveness, root_slots};
use crate::syntax::Code;

pub struct Subject<'s> {
    pub target: TokenStream,
    /// Makes the search's target of the variable that holds `target`.
    pub pass: &'s dyn Fn(&TokenStream) -> TokenStream,
    pub matcher: &'s Code,
}

/// Clauses that share a closure.
enum Group<'p> {
    /// Neighbours that need no tree, or one clause that does.
    Run(&'p [Plan]),
    Many(Vec<Group<'p>>),
}

fn leave(found: TokenStream) -> TokenStream {
    quote_spanned!(here()=> return __egison::Passed(__egison::Some(#found));)
}

fn tagged(tag: &Tag, bindings: TokenStream) -> TokenStream {
    tag.around(bindings, &quote_spanned!(here()=> __egison))
}

impl<'p> Group<'p> {
    fn chunks(plans: &'p [Plan]) -> Vec<Group<'p>> {
        let is_plain = |plan: &Plan| plan.is_straight && plan.cfgs.is_empty();
        let runs = |plans: &'p [Plan]| {
            Group::many(plans.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(Group::Run).collect())
        };
        plans.chunks(MAX_CLAUSES_IN_A_CLOSURE).map(runs).collect()
    }

    fn many(groups: Vec<Group<'p>>) -> Group<'p> {
        <[Group<'p>; 1]>::try_from(groups).map_or_else(Group::Many, |[only]| only)
    }

    /// Those of its clauses.
    fn tags(&self) -> Vec<Tag> {
        let groups = match self {
            Group::Run(plans) => return Tag::all(plans.len()),
            Group::Many(groups) => groups.iter().zip(Tag::all(groups.len())),
        };
        groups
            .flat_map(|(group, outer)| group.tags().into_iter().map(move |it| it.within(&outer)))
            .collect()
    }

    /// The statements of its closure. `number` gives each clause in turn what to do when it matches.
    fn search(&self, number: &mut dyn FnMut() -> TokenStream) -> TokenStream {
        let groups = match self {
            Group::Run(plans) => return run(plans, number),
            Group::Many(groups) => groups.iter().zip(Tag::all(groups.len())),
        };
        groups.map(|(group, tag)| group.attempt(number, &|found| tagged(&tag, found))).collect()
    }

    /// Calls its closure, and leaves the one around with any result, as `wrap` makes it.
    fn attempt(
        &self,
        number: &mut dyn FnMut() -> TokenStream,
        wrap: &dyn Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (found, search) = (local("found", here()), self.search(number));
        let leave = leave(wrap(quote!(#found)));
        let attempt = quote_spanned! {here()=>
            if let __egison::Some(#found) = __egison::passing(#[cfg_attr(not(debug_assertions), inline(always))] || { #search __egison::fail() }) { #leave }
        };
        let conditions = if let Group::Run([plan]) = self { cfg_conditions(plan) } else { None };
        let Some((enabled, disabled)) = conditions else { return attempt };
        quote_spanned! {here()=>
            #[cfg(#enabled)] #attempt
            #[cfg(#disabled)] if let __egison::Some(#found) = __egison::no_result() { #leave }
        }
    }
}

impl Emitter {
    /// An `Option` of the lone clause's first bindings.
    pub(super) fn first(&self, subject: &Subject<'_>) -> TokenStream {
        self.call("searching_in", subject, &run(&self.plans, &mut TokenStream::new))
    }

    /// The body of the first clause that matches. The last always does.
    pub(super) fn first_body(&self, subject: &Subject<'_>) -> TokenStream {
        let chunks = Group::chunks(&self.plans);
        let variables: usize = self.plans.iter().map(|plan| plan.results.len()).sum();
        if chunks.len() > 1 && variables > MAX_VARIABLES_IN_A_COLUMN {
            return self.first_body_by_columns(&chunks, subject);
        }
        let all = Group::many(chunks);
        let found = self.call("choosing_arm", subject, &all.search(&mut TokenStream::new));
        let arms = self.arms(all.tags(), &|body, _| body);
        quote_spanned!(here()=> match #found { #arms })
    }

    /// The result is the clause's number, and then an `Option` for each chunk.
    fn first_body_by_columns(&self, chunks: &[Group<'_>], subject: &Subject<'_>) -> TokenStream {
        let (support, clause, mut numbers) = (&self.support, local("clause", here()), 0usize..);
        let mut number = || {
            let number = numbers.next();
            quote_spanned!(here()=> #clause = #number;)
        };
        let attempt = |(at, chunk): (usize, &Group<'_>)| {
            let [before, after] =
                [at, chunks.len() - at - 1].map(|count| vec![runtime("None", here()); count]);
            chunk.attempt(&mut number, &|found| quote_spanned!(here()=> (#clause, #(#before,)* __egison::Some(#found), #(#after,)*)))
        };
        let attempts: TokenStream = chunks.iter().enumerate().map(attempt).collect();
        let found = self.call(
            "choosing_arm",
            subject,
            &quote_spanned!(here()=> let mut #clause = 0usize; #attempts),
        );

        let columns =
            Vec::from_iter((0..chunks.len()).map(|at| local(&format!("column{at}"), here())));
        let places = chunks
            .iter()
            .zip(&columns)
            .flat_map(|(chunk, column)| chunk.tags().into_iter().map(move |tag| (column, tag)));
        let arm = |(number, (plan, (column, tag))): (usize, (&Plan, (&Ident, Tag)))| {
            let (pattern, body) = (tag.around(self.result_pattern(plan), support), self.body(plan));
            let attribute = attribute(cfg_conditions(plan).map(|(enabled, _)| enabled).as_ref());
            quote_spanned! {here()=>
                #attribute #number => { let #support::Some { 0: #pattern } = #column else { #support::no_arm() }; #body }
            }
        };
        let arms = self.plans.iter().zip(places).enumerate().map(arm);
        quote_spanned! {here()=>
            match #found { (#clause, #(#columns),*) => match #clause { #(#arms)* _ => #support::no_arm() } }
        }
    }

    /// A call of the runtime's `driver` with a closure that runs `search`.
    fn call(
        &self,
        driver: &str,
        Subject { target, pass, matcher }: &Subject<'_>,
        search: &TokenStream,
    ) -> TokenStream {
        let (support, matcher, place) = (&self.support, &matcher.tokens, matcher.tokens.span());
        let [given, by, types, env] =
            ["given", "by", "types", "env"].map(|name| local(name, place));
        let (adapter, [pair_type, begin]) =
            (self.root_adapter(&types, place), ["pair_type", "begin"].map(|it| runtime(it, place)));
        let passed = pass(&quote!(#given));
        let root = quote_spanned! {ours(place)=>
            use #support::{self as __egison, dispatch::*};
            let #given = #passed;
            let #types = #pair_type(&#given, &#by);
            let #env = #begin(#types, #adapter, #by, #given);
        };
        let driver = Ident::new(driver, here());
        quote_spanned! {here()=>
            #support::#driver(#target, #matcher, #[cfg_attr(not(debug_assertions), inline(always))] |#given, #by| { #root #search __egison::fail() })
        }
    }
}

fn run(plans: &[Plan], number: &mut dyn FnMut() -> TokenStream) -> TokenStream {
    let (plan, mut builder) = (&plans[0], Builder::new(quote!()));
    plans.iter().for_each(|plan| name_checks(&mut builder, plan));
    let mut closure = Closure::owning(layout(&root_slots())).nested(None, Slots::new());
    let search = if plan.is_straight {
        let end = |(plan, tag): (&Plan, Tag)| {
            let numbering = number();
            (result_slots(plan), move |it| {
                TokenStream::from_iter([numbering.clone(), leave(tagged(&tag, it))])
            })
        };
        let ends = Vec::from_iter(plans.iter().zip(Tag::all(plans.len())).map(end));
        let alternatives = plans.iter().zip(&ends).map(|(plan, (results, finish))| {
            Alternative::new(plan.span, &plan.steps, results, finish)
        });
        closure.alternatives(&Vec::from_iter(alternatives));
        closure.statements
    } else {
        let (needs, results) = (
            layout(&liveness::before_block(&plan.steps, result_slots(plan))),
            layout(&result_slots(plan)),
        );
        (builder.span, builder.has_loop) = (plan.span, plan.has_loop);
        let input = builder.define(closure.pack(&needs, plan.span, &Slots::new()), Vec::new());
        let ty = builder.define(builder.call("type_of", &[&quote!(&#input)]), Vec::new());
        let built = builder.clause(&plan.steps, needs, ty, &results);
        let first =
            builder.call("first_result", &[&builder.template(built.node), &input, &built.out]);
        let found = local("found", plan.span);
        let (numbering, leave) = (number(), leave(quote!(#found)));
        quote_spanned!(here()=> if let __egison::Some(#found) = #first { #numbering #leave })
    };
    let statements = render(&builder.statements);
    quote!(#statements #search)
}
