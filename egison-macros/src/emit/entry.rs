//! The clause list, and the macros that are thin layers on it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprReference};

use super::closure::{Layout, layout, slot_name};
use super::term::{bind_variable, hide_unread};
use super::tree::{Builder, Built, Tree, balanced};
use super::{captures, statements, ways};
use super::{local, ours, runtime};
use crate::plan::{Plan, Slots, liveness};
use crate::syntax::{Code, FreeName, Role};

pub struct Emitter {
    /// The path of the runtime's `generated` module.
    pub(super) support: TokenStream,
    plans: Vec<Plan>,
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
        let (found, arms) = (local("found", Span::call_site()), self.arms(|arm| arm, result));
        self.program(
            Span::call_site(),
            quote_spanned!(here()=> |#found| match #found { #arms }),
            captures.collect(),
        )
    }

    /// `match_as!`. Its last clause always matches.
    pub fn in_place(&self, target: &Code, matcher: &Code) -> TokenStream {
        let (support, first) = (&self.support, self.first(&self.passed(target), matcher));
        let arms = self.arms(|arm| quote_spanned!(here()=> #support::Some(#arm)), &|body, _| body);
        quote_spanned! {here()=>
            match #first { #arms #support::None => #support::unreachable!("the last arm matches anything") }
        }
    }

    /// `view!`
    pub fn binding(&self, target: &Code, matcher: &Code, otherwise: &TokenStream) -> TokenStream {
        let (support, kept) = (&self.support, local("target", target.span));
        let (held, passed) = match target.is_variable() {
            true => (self.passed(target), quote!(#kept)),
            false => (target.tokens.clone(), self.pass(&quote!(#kept), target.span)),
        };
        let (first, pattern) = (self.first(&passed, matcher), self.result_pattern(&self.plans[0]));
        let bindings = self.plans[0].results.iter().map(|variable| {
            let (name, value) = (&variable.name, slot_name(variable.slot, variable.name.span()));
            if variable.mentioned || variable.is_mutable || !variable.aliases.is_empty() {
                bind_variable(variable, &quote!(#value))
            } else {
                quote_spanned!(here()=> let #name = #value;)
            }
        });
        // A `let` of its own keeps a temporary such as `&vec![…]` alive for the bindings.
        quote_spanned! {here()=>
            let #kept = #held;
            let #support::Some(#pattern) = #first else #otherwise;
            #(#bindings)*
        }
    }

    /// `is_match!`
    pub fn test(&self, target: &Code, matcher: &Code) -> TokenStream {
        self.has_result(&self.passed(target), matcher)
    }

    fn has_result(&self, target: &TokenStream, matcher: &Code) -> TokenStream {
        let (support, first) = (&self.support, self.first(target, matcher));
        quote_spanned!(here()=> #support::is_found(#first))
    }

    /// `assert_match!`. `traced` is the same clause, to explain a failure.
    pub fn assertion(
        &self,
        [target, matcher]: [&Code; 2],
        traced: Option<&Emitter>,
        text: &str,
        note: &TokenStream,
    ) -> TokenStream {
        let support = &self.support;
        let [kept, by] =
            [("target", target), ("matcher", matcher)].map(|(name, it)| local(name, it.span));
        let [kept_again, by_again] =
            [&kept, &by].map(|it| quote_spanned!(ours(it.span())=> #support::Clone::clone(&#it)));
        let holds = self.has_result(&kept_again, &Code::new(by_again.clone(), matcher.span));
        let [trace, limit, why] = ["trace", "limit", "why"].map(|name| local(name, here()));
        let explanation = traced.map_or(quote!(""), |traced| {
            let clause = traced.program(matcher.span, quote_spanned!(here()=> |_| ()), Vec::new());
            quote_spanned! {here()=> {
                let #trace: #support::Trace = #support::Default::default();
                let #limit = #support::explore(&#trace, #kept_again, #by_again, #clause);
                #support::explanation(#trace, #limit)
            }}
        });
        let note = match note.is_empty() {
            true => quote_spanned!(here()=> #support::None),
            false => quote_spanned!(here()=> #support::Some(#support::format_args!(#note))),
        };
        let (span, target) = (ours(target.span), self.passed(target));
        let (shown, matcher) = (quote_spanned!(span=> &#kept), &matcher.tokens);
        quote_spanned! {here()=>
            match (#target, #matcher) {
                (#kept, #by) => if !#holds {
                    let #why = #explanation;
                    #support::no_match(#text, #shown, &#why, #note)
                }
            }
        }
    }

    /// A macro's target, reborrowed if it is a `&mut`. The caller can then go on using its variable.
    pub(super) fn passed(&self, target: &Code) -> TokenStream {
        let Code { tokens, span, .. } = target;
        if matches!(
            target.bare(),
            None | Some(Expr::Lit(_) | Expr::Reference(ExprReference { mutability: None, .. }))
        ) {
            return tokens.clone();
        }
        if target.is_variable() {
            return self.pass(tokens, *span);
        }
        let kept = local("target", *span);
        let passed = self.pass(&quote!(#kept), *span);
        quote_spanned!(ours(*span)=> match (#tokens) { #kept => #passed })
    }

    fn pass(&self, variable: &TokenStream, span: Span) -> TokenStream {
        let (support, way) =
            (&self.support, ways::probe("Passing", &quote_spanned!(ours(span)=> &#variable), span));
        quote_spanned! {ours(span)=>
            ({ use #support::{self as __egison, dispatch::*}; #way }).__egison_pass(#variable)
        }
    }

    /// The first result's bindings, tagged by clause.
    fn first(&self, target: &TokenStream, matcher: &Code) -> TokenStream {
        let (support, found, matcher) =
            (&self.support, local("found", Span::call_site()), &matcher.tokens);
        let program =
            self.program(matcher.span(), quote_spanned!(here()=> |#found| #found), Vec::new());
        quote_spanned!(here()=> #support::match_first(#target, #matcher, #program))
    }

    /// `place` is where to report a matcher that does not fit.
    fn program(&self, place: Span, body: TokenStream, body_captures: Vec<FreeName>) -> TokenStream {
        let capture = if self.moves { quote_spanned!(here()=> move) } else { quote!() };
        let mut builder = Builder {
            statements: Vec::new(),
            condition: None,
            capture,
            span: Span::call_site(),
            names: 0,
        };
        let start = local("root", builder.span);
        let needs = |plan: &Plan| liveness::before_block(&plan.steps, result_slots(plan));
        let root = layout(&self.plans.iter().flat_map(needs).collect());
        let (check, mut types) = (runtime("root", place), local("root", place));
        if !root.is_empty() {
            let is_homeless = ways::probe("Homeless", &quote!(#types), place);
            types = builder.define(builder.call("placed", &[&is_homeless, &types]), Vec::new());
            types.set_span(ours(place));
        }
        let parts = self.plans.iter().map(|plan| plan.parts).max().unwrap_or(0);
        let way = ways::fitting("Searching", &quote!(#types), parts, place);
        let (gate, ty) =
            builder.define_pair(quote_spanned!(ours(place)=> #check(#types, #way)), Vec::new());
        let (narrow, ty) = builder.narrowing(&ty, &root);

        let build = |plan: &Plan| clause(&mut builder, plan, &root, &ty);
        let clauses: Vec<Built> = self.plans.iter().map(build).collect();
        builder.span = Span::call_site();
        let Built { node, out } = builder.alternatives(clauses, "ClauseList", "either");
        let (node, capture) = (builder.blueprint(node), builder.capture.clone());
        let body =
            builder.define(builder.call("body", &[&out, &quote!(#capture #body)]), body_captures);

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

    fn result_pattern(&self, plan: &Plan) -> TokenStream {
        let support = &self.support;
        layout(&result_slots(plan)).iter().rfold(quote_spanned!(here()=> _), |tail, slot| {
            let head = slot_name(*slot, plan.span);
            quote_spanned!(here()=> #support::HCons { head: #head, tail: #tail })
        })
    }

    /// A `match` arm per clause. `wrap` adapts each arm's pattern.
    fn arms(
        &self,
        wrap: impl Fn(TokenStream) -> TokenStream,
        result: &dyn Fn(TokenStream, Span) -> TokenStream,
    ) -> TokenStream {
        let support = &self.support;
        let mut join = |left: Vec<Vec<&'static str>>, right: Vec<Vec<&'static str>>| {
            let tag = |paths: Vec<Vec<&'static str>>, side: &'static str| {
                paths.into_iter().map(move |path| [path, vec![side]].concat())
            };
            tag(left, "Left").chain(tag(right, "Right")).collect()
        };
        let paths =
            balanced(vec![vec![Vec::new()]; self.plans.len()], &mut join).unwrap_or_default();
        let arm = |(plan, path): (&Plan, Vec<&str>)| {
            let tagged = |inner: TokenStream| {
                wrap(path.iter().fold(inner, |inner, side| {
                    let side = Ident::new(side, here());
                    quote_spanned!(here()=> #support::Either::#side(#inner))
                }))
            };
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
        self.plans.iter().zip(paths).map(arm).collect()
    }

    fn body(&self, plan: &Plan) -> TokenStream {
        let (support, values) =
            (&self.support, plan.results.iter().map(|it| slot_name(it.slot, plan.span)));
        let Some(body) = &plan.body else {
            return quote_spanned!(here()=> #support::hlist![#(#values),*]);
        };
        let named = plan.results.iter().zip(values).filter(|(it, _)| Some(it.slot) != plan.rest);
        let bindings = named.map(|(it, value)| bind_variable(it, &quote!(#value)));
        let (Code { tokens, span, .. }, hidden) = (&body.code, hide_unread(body, support));
        // A parenthesis keeps `match … {}.f()` or `if … {} else {} + 1` from ending as a statement.
        quote_spanned!(ours(*span)=> { #hidden #(#bindings)* (#tokens) })
    }
}

pub(super) fn here() -> Span {
    Span::mixed_site()
}

fn result_slots(plan: &Plan) -> Slots {
    plan.results.iter().map(|result| result.slot).collect()
}

/// The conditions for when a clause is there, and for when it is not.
fn cfg_conditions(plan: &Plan) -> Option<(TokenStream, TokenStream)> {
    let cfgs = &plan.cfgs;
    let condition = quote_spanned!(here()=> all(#(#cfgs),*));
    (!cfgs.is_empty()).then(|| (condition.clone(), quote!(not(#condition))))
}

fn clause(builder: &mut Builder, plan: &Plan, root: &Layout, ty: &Ident) -> Built {
    builder.span = plan.span;
    let (enabled, disabled) = cfg_conditions(plan).unzip();
    builder.condition = enabled;
    for name in &plan.unused {
        builder.define(quote_spanned!(ours(name.span())=> { let #name = 0u8; 0u8 }), Vec::new());
    }
    for [first, second] in &plan.distinct {
        let check = quote_spanned!(ours(second.span())=> { let (#first, #second) = (0u8, 0u8); (#first, #second) });
        builder.define(check, Vec::new());
    }
    let built =
        builder.sequence(&plan.steps, root.clone(), ty.clone(), &layout(&result_slots(plan)));
    if disabled.is_none() {
        return built;
    }
    let Built { node: Tree { tokens: node, has_notes }, out } = built;
    let (node, out) = builder.define_pair(quote_spanned!(here()=> (#node, #out)), Vec::new());
    builder.condition = disabled;
    let stand_in = builder.call("no_clause", &[ty]);
    builder.define_as(quote_spanned!(here()=> (#node, #out)), stand_in, Vec::new());
    if has_notes {
        builder.define_as(quote!(#node), builder.node("Ready", &[&node]), Vec::new());
    }
    builder.condition = None;
    Built { node: Tree { tokens: quote!(#node), has_notes }, out }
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
