//! A clause list as a value.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Error;

use super::closure::{Closure, Layout, hlist_pattern, layout, slot_name};
use super::straight::Alternative;
use super::tags::Tag;
use super::term::{after_binding, binding, hide_unread};
use super::tree::{Builder, Built, Tree};
use super::{captures, probes, statements};
use super::{local, ours, runtime};
use crate::plan::{Plan, Slot, Slots, Use, liveness};
use crate::syntax::{Code, FreeName, Role};

pub struct Emitter {
    /// The path of the runtime's `generated` module.
    pub(super) support: TokenStream,
    pub(super) plans: Vec<Plan>,
    moves: bool,
}

impl Emitter {
    pub fn new(krate: &TokenStream, plans: Vec<Plan>, moves: bool) -> Emitter {
        Emitter { support: quote!(#krate::__private), plans, moves }
    }

    /// `mc!`. All bodies share one closure, so that they can share `&mut` captures.
    pub fn clause_list(&self) -> TokenStream {
        self.clauses_with(&|body, _| body)
    }

    /// `result` adapts the body of each clause that is for a part.
    pub(super) fn clauses_with(
        &self,
        result: &dyn Fn(TokenStream, Span) -> TokenStream,
    ) -> TokenStream {
        let bodies = self.plans.iter().flat_map(|plan| &plan.body);
        let captures = bodies.flat_map(|body| body.captures(Role::Other));
        let found = local("found", Span::call_site());
        let arms = self.arms(Tag::all(self.plans.len()), result);
        self.program(
            Span::call_site(),
            quote_spanned!(here()=> |#found| match #found { #arms }),
            captures.collect(),
        )
    }

    /// `place` is where to report a matcher that does not fit.
    pub(super) fn program(
        &self,
        place: Span,
        body: TokenStream,
        body_captures: Vec<FreeName>,
    ) -> TokenStream {
        let capture = if self.moves { quote_spanned!(here()=> move) } else { quote!() };
        let mut builder = Builder::new(capture);
        let start = local("root", builder.span);
        let needs = |plan: &Plan| liveness::before_block(&plan.steps, result_slots(plan));
        let root = layout(&self.plans.iter().flat_map(needs).collect());
        let (check, mut types) = (runtime("root", place), local("root", place));
        if !root.is_empty() {
            let is_unknown = probes::probe("MatcherUnknown", &quote!(#types), place);
            types =
                builder.define(builder.call("require_context", &[&is_unknown, &types]), Vec::new());
            types.set_span(ours(place));
        }
        let adapter = self.root_adapter(&types, place);
        let (gate, ty) =
            builder.define_pair(quote_spanned!(ours(place)=> #check(#types, #adapter)), Vec::new());
        let (narrow, ty) = builder.narrowing(&ty, &root);

        let build = |plan: &Plan| clause(&mut builder, plan, &root, &ty);
        let clauses: Vec<Built> = self.plans.iter().map(build).collect();
        builder.span = Span::call_site();
        let Built { node, out } = builder.alternatives(clauses, "ClauseList", "either");
        let (node, capture) = (builder.template(node), builder.capture.clone());
        let body = builder.define(
            builder.call("body", &[&out, &builder.hinted(&quote!(#capture #body))]),
            body_captures,
        );

        let copies = self.moves.then(|| captures::share(&mut builder.statements));
        let (support, statements) = (&self.support, statements::render(&builder.statements));
        quote_spanned! {here()=>
            'clauses: {
                use #support as __egison;
                use #support::dispatch::*;
                let #start = __egison::unknown();
                if false {
                    break 'clauses __egison::expected(#start);
                }
                #copies
                #statements
                __egison::Compiled { 0: #start, 1: #gate, 2: #narrow, 3: #node, 4: #out, 5: #body }
            }
        }
    }

    /// The adapter that makes the matcher fit the target, given their types.
    pub(super) fn root_adapter(&self, types: &Ident, place: Span) -> TokenStream {
        let parts = self.plans.iter().map(|plan| plan.parts).max().unwrap_or(0);
        probes::fitting("Searching", &quote!(#types), parts, place)
    }

    /// A result's variables, each under its own name if a body follows. A second name would take a second
    /// slot in a debug build's frame.
    pub(super) fn result_pattern(&self, plan: &Plan) -> TokenStream {
        let name = |slot: Slot| {
            let is_named =
                |it: &&Use| it.value == slot && plan.body.is_some() && plan.rest != Some(slot);
            plan.results
                .iter()
                .find(is_named)
                .map_or_else(|| slot_name(slot, plan.span).into_token_stream(), binding)
        };
        hlist_pattern(&result_slots(plan), &name, &self.support, plan.span)
    }

    /// A `match` arm per clause. `result` adapts the body of each that is for a part.
    pub(super) fn arms(
        &self,
        tags: Vec<Tag>,
        result: &dyn Fn(TokenStream, Span) -> TokenStream,
    ) -> TokenStream {
        let arm = |(plan, tag): (&Plan, Tag)| {
            let tagged = |inner: TokenStream| tag.around(inner, &self.support);
            let (pattern, mut body) = (tagged(self.result_pattern(plan)), self.body(plan));
            if let Some(rest) = plan.rest.map(|slot| slot_name(slot, plan.span)) {
                let result = result(body, plan.body.as_ref().map_or(plan.span, |it| it.code.span));
                body = quote_spanned!(here()=> (#rest, #result));
            }
            let Some((enabled, disabled)) = cfg_conditions(plan) else {
                return quote_spanned!(here()=> #pattern => #body,);
            };
            let never = local("never", plan.span);
            let impossible = tagged(quote!(#never));
            quote_spanned!(here()=> #[cfg(#enabled)] #pattern => #body, #[cfg(#disabled)] #impossible => match #never {},)
        };
        self.plans.iter().zip(tags).map(arm).collect()
    }

    pub(super) fn body(&self, plan: &Plan) -> TokenStream {
        let (support, values) =
            (&self.support, plan.results.iter().map(|it| slot_name(it.value, plan.span)));
        let Some(body) = &plan.body else {
            return quote_spanned!(here()=> #support::hlist![#(#values),*]);
        };
        let bindings =
            plan.results.iter().filter(|it| Some(it.value) != plan.rest).map(after_binding);
        let (Code { tokens, span, .. }, hidden) = (&body.code, hide_unread(body, support));
        // A parenthesis keeps `match … {}.f()` or `if … {} else {} + 1` from ending as a statement.
        quote_spanned!(ours(*span)=> { #hidden #(#bindings)* (#tokens) })
    }
}

pub(super) fn here() -> Span {
    Span::mixed_site()
}

pub(super) fn result_slots(plan: &Plan) -> Slots {
    plan.results.iter().map(|result| result.value).collect()
}

/// The conditions for when a clause is there, and for when it is not.
pub(super) fn cfg_conditions(plan: &Plan) -> Option<(TokenStream, TokenStream)> {
    let cfgs = &plan.cfgs;
    let condition = quote_spanned!(here()=> all(#(#cfgs),*));
    (!cfgs.is_empty()).then(|| (condition.clone(), quote!(not(#condition))))
}

/// Has rustc warn of the clause's unused variables, and confirm its distinct ones.
pub(super) fn name_checks(builder: &mut Builder, plan: &Plan) {
    for name in &plan.unused {
        builder.define(quote_spanned!(ours(name.span())=> { let #name = 0u8; 0u8 }), Vec::new());
    }
    for [first, second] in &plan.distinct {
        let check = quote_spanned!(ours(second.span())=> { let (#first, #second) = (0u8, 0u8); (#first, #second) });
        builder.define(check, Vec::new());
    }
}

/// One closure for a clause that needs no tree.
fn straight(builder: &mut Builder, plan: &Plan, root: &Layout, ty: &Ident) -> Built {
    let mut closure = Closure::owning(root.clone());
    closure.alternatives(&[Alternative::new(
        plan.span,
        &plan.steps,
        &result_slots(plan),
        &|results| {
            let passed = builder.passed(&results);
            quote_spanned!(here()=> return #passed;)
        },
    )]);
    builder.stage(closure, ty)
}

fn clause(builder: &mut Builder, plan: &Plan, root: &Layout, ty: &Ident) -> Built {
    builder.span = plan.span;
    builder.has_loop |= plan.has_loop;
    let (enabled, disabled) = cfg_conditions(plan).unzip();
    builder.condition = enabled;
    name_checks(builder, plan);
    let built = match plan.is_straight {
        true => straight(builder, plan, root, ty),
        false => {
            builder.clause(&plan.steps, root.clone(), ty.clone(), &layout(&result_slots(plan)))
        }
    };
    if disabled.is_none() {
        return built;
    }
    let Built { node: Tree { tokens: node, has_caches }, out } = built;
    let (node, out) = builder.define_pair(quote_spanned!(here()=> (#node, #out)), Vec::new());
    builder.condition = disabled;
    let stand_in = builder.call("no_clause", &[ty]);
    builder.define_as(quote_spanned!(here()=> (#node, #out)), stand_in, Vec::new());
    if has_caches {
        builder.define_as(quote!(#node), builder.node("Ready", &[&node]), Vec::new());
    }
    builder.condition = None;
    Built { node: Tree { tokens: quote!(#node), has_caches }, out }
}

/// An expression of no type that reports `error`, so that the code around it reports nothing more.
/// `bound` are names that it should define all the same.
pub fn failure(error: Error, bound: Option<Vec<TokenTree>>) -> TokenStream {
    let mut errors: Vec<TokenStream> = error.into_iter().map(Error::into_compile_error).collect();
    let last = errors.pop();
    let failed = quote!({ #(#errors;)* (#last) });
    match bound {
        Some(names) => quote!(let (#(#names,)*) = #failed;),
        None => failed,
    }
}
