//! Terms as Rust expressions.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::closure::{Closure, cloned, stack_name};
use super::{local, ours, place, probes, runtime};
use crate::plan::{Size, Slot, Term, Use, UserExpr};
use crate::syntax::{Code, Role};

/// Keeps rustc from calling a variable unused: one warning for that comes from elsewhere, and an `allow`
/// could clash with a `forbid`. It does not borrow, so a future need not keep the variable.
fn touch(name: &Ident) -> Option<TokenStream> {
    (!name.to_string().starts_with('_')).then(|| quote_spanned!(ours(name.span())=> let _ = #name;))
}

pub fn bind_quietly(name: &Ident, value: &TokenStream) -> TokenStream {
    let touch = touch(name);
    quote_spanned!(ours(name.span())=> let #name = #value; #touch)
}

/// Binds a pattern variable under each of its names.
pub fn bind_variable(variable: &Use, value: &TokenStream) -> TokenStream {
    let (name, after) = (&variable.name, after_binding(variable));
    let mutable = variable.is_mutable.then(|| quote_spanned!(ours(name.span())=> mut));
    quote_spanned!(ours(name.span())=> let #mutable #name = #value; #after)
}

/// The variable as a pattern. With `@`, a constant of that name is an error and no test. Clippy passes the `_` only in brackets.
pub fn binding(variable: &Use) -> TokenStream {
    let (name, span) = (&variable.name, ours(variable.name.span()));
    let mutable = variable.is_mutable.then(|| quote_spanned!(span=> mut));
    quote_spanned!(span=> #mutable #name @ (_))
}

/// What follows a variable's binding: the bindings of its other names, and a use of each.
pub fn after_binding(variable: &Use) -> TokenStream {
    let name = &variable.name;
    if variable.is_mutable {
        return quote_spanned!(ours(name.span())=> let _ = &mut #name;);
    }
    let alias = |alias: &Ident| {
        bind_quietly(
            alias,
            &quote_spanned!(ours(alias.span())=> ::core::clone::Clone::clone(&#name)),
        )
    };
    touch(name).into_iter().chain(variable.aliases.iter().map(alias)).collect()
}

/// Hides any outer variables of these names, so that a use which the macro has missed is an error.
pub fn hide_unread(expr: &UserExpr, runtime: &TokenStream) -> TokenStream {
    let hide =
        |name: &Ident| bind_quietly(name, &quote_spanned!(ours(name.span())=> #runtime::unread()));
    expr.unread.iter().map(hide).collect()
}

impl Closure {
    /// Puts the pattern variables that `term` uses in scope around `inner`. The planner gives one
    /// term only expressions that stand side by side in the source, and so share a scope.
    pub fn scoped(
        &mut self,
        term: &Term,
        span: Span,
        inner: impl FnOnce(&Self) -> TokenStream,
    ) -> TokenStream {
        let (mut exprs, mut uses): (Vec<&UserExpr>, Vec<&Use>) = (Vec::new(), Vec::new());
        term.walk(&mut |term| {
            let Some(expr) = term.user_expr() else { return };
            let role = if matches!(term, Term::Predicate(..) | Term::Applied(..)) {
                Role::Passed
            } else {
                Role::Other
            };
            self.captures.extend(expr.captures(role));
            exprs.push(expr);
        });
        for variable in exprs.iter().flat_map(|expr| &expr.uses) {
            uses.extend(uses.iter().all(|it| it.value != variable.value).then_some(variable));
        }
        let inner = inner(self);
        // If no Rust variable has the name either, rustc points from its error to this binding.
        let hint = |name: &Ident| bind_quietly(name, &quote_spanned!(ours(span)=> 0u8));
        let hints: TokenStream = exprs.iter().flat_map(|expr| &expr.unseen).map(hint).collect();
        let hints = (!hints.is_empty()).then(|| quote_spanned!(ours(span)=> { #hints }));
        let module = quote_spanned!(ours(span)=> __egison);
        let hidden: TokenStream = exprs.iter().map(|expr| hide_unread(expr, &module)).collect();
        if uses.is_empty() && hints.is_none() && hidden.is_empty() {
            return inner;
        }
        let bindings = uses.iter().map(|variable| {
            let place = self.place(variable.value, span);
            // Cloning an indexed variable would cost an atomic operation per test.
            let is_indexed = matches!(variable.value, Slot::Indexed(_));
            let value = if is_indexed {
                quote_spanned!(ours(span)=> &#place)
            } else {
                cloned(&place, span)
            };
            bind_variable(variable, &value)
        });
        quote_spanned!(ours(span)=> { #hidden #(#bindings)* #hints #inner })
    }

    pub fn term(&self, term: &Term, span: Span) -> TokenStream {
        let here = ours(span);
        let all = |terms: &[Term]| {
            terms.iter().map(|it| self.term(it, span)).collect::<Vec<TokenStream>>()
        };
        let named = |name: &str| {
            let name = local(name, span);
            quote!(#name)
        };
        match term {
            Term::Take(slot) => self.take(*slot, span),
            Term::Borrow(slot) => {
                let place = self.place(*slot, span);
                quote_spanned!(here=> &#place)
            }
            Term::Call(path, arguments) => {
                let (function, arguments) = (runtime(path, span), all(arguments));
                quote_spanned!(here=> #function(#(#arguments),*))
            }
            Term::Comparison(function, is_of_view, arguments) => {
                probes::comparison(function, *is_of_view, &all(arguments), span)
            }
            Term::Constant(path) => runtime(path, span),
            Term::Probe(question, subjects) => {
                let subjects = all(subjects);
                probes::probe(question, &quote_spanned!(here=> (#(#subjects),*)), span)
            }
            Term::TakingApart(question, atom) => {
                probes::strategy(question, &self.term(atom, span), span)
            }
            Term::Fitting(types, parts) => {
                probes::fitting("Fitting", &self.term(types, span), *parts, span)
            }
            Term::Method(name, arguments) => {
                let mut arguments = all(arguments);
                let receiver = arguments.remove(0);
                quote_spanned!(here=> #receiver.#name(#(#arguments),*))
            }
            Term::Tuple(parts) => {
                let parts = all(parts);
                quote_spanned!(here=> (#(#parts,)*))
            }
            Term::Field(whole, index) => {
                let (whole, index) =
                    (self.term(whole, span), syn::Index { index: *index as u32, span: here });
                quote_spanned!(here=> #whole.#index)
            }
            Term::Reference(inner) => {
                let inner = self.term(inner, span);
                quote_spanned!(here=> &#inner)
            }
            Term::Deref(inner) => {
                let inner = self.term(inner, span);
                quote_spanned!(here=> *#inner)
            }
            Term::Equal(sides) => {
                let [left, right] = sides.each_ref().map(|it| self.term(it, span));
                quote_spanned!(here=> (#left == #right))
            }
            Term::Not(inner) => {
                let inner = self.term(inner, span);
                quote_spanned!(here=> !#inner)
            }
            Term::At(span, inner) => self.term(inner, *span),
            Term::Number(number) => quote!(#number),
            Term::Size(Size { min, max }) => {
                let (size, some, none) =
                    (runtime("Size", span), runtime("Some", span), runtime("None", span));
                let max = max.map_or(none, |max| quote!(#some(#max)));
                quote_spanned!(here=> #size { min: #min, max: #max })
            }
            Term::Name(name) => {
                let name = Literal::string(name);
                quote_spanned!(here=> &#name)
            }
            Term::Text(text) => quote!(#text),
            Term::Trace => {
                let trace = named("trace");
                quote_spanned!(here=> &#trace)
            }
            Term::Mode => named("mode"),
            Term::Array(parts) => {
                let parts = all(parts);
                quote_spanned!(here=> [#(#parts),*])
            }
            Term::Any(parts) => {
                let parts = all(parts);
                quote_spanned!(here=> (#(#parts)||*))
            }
            Term::All(parts) => {
                let parts = all(parts);
                quote_spanned!(here=> (#(#parts)&&*))
            }
            Term::Passing(ops, slots) => {
                let [passed, some] = ["Passed", "Some"].map(|name| runtime(name, span));
                let inner = self.inner_block(ops, slots, None, None);
                let (out, statements) =
                    (slots.iter().map(|slot| inner.take(*slot, span)), &inner.statements);
                quote_spanned!(here=> (|| { #statements #passed(#some((#(#out,)*))) })().0)
            }
            Term::Bool(holds) => quote!(#holds),
            Term::Stack(number) => {
                let stack = stack_name(*number, span);
                quote_spanned!(here=> &mut *#stack)
            }
            Term::Key => named("key"),
            Term::Selector => {
                let mut zero = Literal::u8_unsuffixed(0);
                zero.set_span(here);
                quote!(#zero)
            }
            Term::Function(body) => {
                let (candidate, body) = (named("candidate"), self.term(body, span));
                quote_spanned!(here=> |#candidate| #body)
            }
            Term::Given(parts) | Term::Borrowing(parts) => {
                let by_reference =
                    matches!(term, Term::Borrowing(_)).then(|| quote_spanned!(here=> ref));
                let (sought, [value, inner]) =
                    (named("sought"), parts.each_ref().map(|it| self.term(it, span)));
                quote_spanned!(here=> match #value { #by_reference #sought => #inner })
            }
            Term::OrElse(parts) => {
                let [some, none] = ["Some", "None"].map(|name| runtime(name, span));
                let (known, [option, otherwise]) =
                    (named("known"), parts.each_ref().map(|it| self.term(it, span)));
                quote_spanned!(here=> match #option { #some(#known) => #known, #none => #otherwise })
            }
            Term::Candidate => named("candidate"),
            Term::Sought => named("sought"),
            Term::Compared(expr) => {
                let (span, value) = (expr.code.span, grouped(expr));
                let Some(cell) = expr.cell else { return quote_spanned!(ours(span)=> &#value) };
                let [memoised, computed] = ["memoised", "Computed"].map(|name| runtime(name, span));
                let cell = self.place(cell, span);
                quote_spanned!(ours(span)=> #memoised(&#cell, || #computed(#value)))
            }
            Term::Owned(expr) if expr.code.is_place() => cloned(&grouped(expr), expr.code.span),
            Term::Owned(expr) | Term::Written(expr) => grouped(expr),
            Term::Read(expr, is_early) => place::read(&expr.code, *is_early),
            Term::CallsDeref(place) => {
                let place = &place.code.tokens;
                quote_spanned!(here=> __egison::captures(|| { let _ = #place; }))
            }
            Term::Pointee(reference) => {
                let reference = self.term(reference, span);
                quote_spanned!(here=> (if false { __egison::pointer_type(#reference) } else { __egison::unknown() }))
            }
            Term::Chain(chain, kept) => if_chain(chain, kept),
            Term::Predicate(holds, target) | Term::Applied(holds, target) => {
                let (target, function) = (self.term(target, span), grouped(holds));
                if let Some(closure @ syn::Expr::Closure(_)) = holds.code.bare() {
                    // With the target first, the closure's parameter has its type in time.
                    let call = runtime(
                        if let Term::Applied(..) = term { "apply" } else { "satisfies" },
                        span,
                    );
                    return quote_spanned!(here=> #call(#target, #closure));
                }
                // A variable in between lets the argument coerce.
                let argument = local("argument", span);
                quote_spanned!(here=> (match #target { #argument => #function(#argument) }))
            }
        }
    }
}

fn grouped(expr: &UserExpr) -> TokenStream {
    let tokens = &expr.code.tokens;
    quote_spanned!(ours(expr.code.span)=> (#tokens))
}

/// Nested `if`s, since the user's edition may have no `let` chains.
fn if_chain(chain: &UserExpr, kept: &[Use]) -> TokenStream {
    let span = ours(chain.code.span);
    let ([some, none], names) =
        (["Some", "None"].map(|name| runtime(name, span)), kept.iter().map(|it| &it.name));
    let nest = |inner: TokenStream, link: &Code| match link.bare() {
        Some(syn::Expr::Let(syn::ExprLet { pat, expr, .. })) => {
            quote_spanned!(span=> if let #pat = (#expr) { #inner } else { #none })
        }
        _ => {
            let condition = &link.tokens;
            quote_spanned!(span=> if (#condition) { #inner } else { #none })
        }
    };
    let passed = kept.iter().filter(|it| it.is_mutable).map(|it| &it.name);
    chain
        .code
        .conjuncts()
        .iter()
        .rfold(quote_spanned!(span=> { #(let _ = &mut #passed;)* #some((#(#names,)*)) }), nest)
}
