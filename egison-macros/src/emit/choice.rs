//! A choice point's node, and the closures of its seek and its index.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::closure::{Closure, Layout, layout, slot_name, stack_name};
use super::tree::{Builder, Built, Follows, Marks, Open, Tree};
use super::{local, ours, runtime};
use crate::plan::{Choice, Form, Index, Seek, Slots};

/// A choice point, but for the closure that takes its candidates.
pub struct Head {
    /// That closure's parameter.
    pub item: TokenStream,
    /// Its parameter for the stacks, if there are any.
    pub stacks: Option<TokenStream>,
    supply: TokenStream,
    index: Option<Keyed>,
    /// As in [`Marks`].
    if_empty: Option<bool>,
}

/// What an index adds to a choice point.
struct Keyed {
    node: String,
    key: Ident,
    notes: Ident,
}

impl Builder {
    pub fn choice_node(
        &self,
        Head { supply, stacks, index, if_empty, .. }: Head,
        closure: &Ident,
    ) -> Tree {
        let choosing = |closure: &dyn ToTokens| self.node("Choose", &[&supply, closure]);
        let choice = match index {
            Some(Keyed { node, key, notes }) => {
                self.with_cache(&self.node(&node, &[&choosing(closure), &key]), &notes)
            }
            None if stacks.is_some() => {
                let span = ours(self.span);
                self.with_cache(
                    &choosing(&quote_spanned!(span=> #closure.0)),
                    &quote_spanned!(span=> #closure.1),
                )
            }
            None => Tree::plain(choosing(closure)),
        };
        self.backjumping(choice, if_empty)
    }

    pub fn choice(
        &mut self,
        mut open: Open,
        choice: &Choice,
        marks: Marks<'_>,
        after: &Slots,
        nodes: &mut Vec<Built>,
    ) -> Open {
        let (kept, span) = (choice.kept(after), choice.span);
        let (cursor, to) = (local("cursor", span), self.destination(&mut open.closure, marks));
        let places = choice.index.as_ref().map(|index| {
            let needed = kept.iter().copied().chain(choice.opening().reads()).collect();
            let (places, value) =
                (local("places", span), open.closure.evaluate(&index.places, span, &needed));
            open.closure.statements.extend(quote_spanned!(ours(span)=> let #places = #value;));
            places
        });
        let opening = open.closure.evaluate(&choice.opening(), span, &kept);
        open.closure.statements.extend(quote_spanned!(ours(span)=> let #cursor = #opening;));
        let kept = layout(&kept);
        let packed = open.closure.pack(&kept, self.span, &Slots::new());
        let mut opened = quote_spanned!(ours(span)=> (#packed, #cursor));
        if let Some(places) = places {
            opened = quote_spanned!(ours(span)=> (#opened, #places));
        }
        let mut input = self.close_before(open, &opened, to, nodes);
        let index = choice.index.as_ref().map(|index| {
            let places;
            (input, places) = self.define_pair(self.call("halves", &[&input]), Vec::new());
            self.keyed(index, &kept, [&input, &places])
        });
        let mut supply = self.runtime(&format!("Iterate::<{}>", choice.is_short));
        if let Some(seek) = &choice.seek {
            let mut closure = Closure::borrowing(kept.clone(), Vec::new());
            let draw = self.drawing(&mut closure, seek, span);
            let (typed, node) =
                if seek.filters() { ("filtering", "Filter") } else { ("looking_up", "LookUp") };
            let (draw, candidates) =
                self.define_pair(self.call(typed, &[&input, &draw]), closure.captures);
            (supply, input) = (self.node(node, &[&draw]), candidates);
        }
        let item = slot_name(choice.item, span).into_token_stream();
        let stacks = (0..choice.stacks).map(|number| stack_name(number, span).into_token_stream());
        let stacks = stacks.reduce(|others, stack| self.tuple(&[&others, &stack]));
        let follows = Follows::Choice(Head {
            supply,
            item,
            stacks,
            index,
            if_empty: marks.if_empty.map(|it| it.1),
        });
        Open {
            closure: Closure::borrowing(kept, vec![choice.item]),
            input,
            follows,
            abandonable: marks.abandonable,
        }
    }

    /// Defines the closure that sums up a key, given the types of the choice's input and places.
    fn keyed(&mut self, index: &Index, kept: &Layout, [input, places]: [&Ident; 2]) -> Keyed {
        let mut closure = Closure::borrowing(kept.clone(), vec![index.candidate]);
        closure.ops(&index.key);
        let levels = index.computed + 1;
        let [env, key] = ["env", "key"].map(|name| local(name, self.span));
        let (capture, candidate) = (&self.capture, slot_name(index.candidate, self.span));
        let (statements, passed) = (&closure.statements, self.passed(&quote!(())));
        let sum_up = quote_spanned!(ours(self.span)=> #[cfg_attr(not(debug_assertions), inline(always))] #capture |#env, #candidate, #key| { #statements #passed });
        let (key, notes) = self.define_pair(
            self.call(&format!("keyed::<{levels}, _, _, _, _>"), &[input, places, &sum_up]),
            closure.captures,
        );
        self.keys.extend(self.statements.pop());
        Keyed { node: format!("Keyed::<{}, {levels}, _, _>", index.site), key, notes }
    }

    /// The closure through which a seek draws its candidates.
    fn drawing(&self, closure: &mut Closure, seek: &Seek, span: Span) -> TokenStream {
        let [env, cursor, draw, sought] =
            ["env", "cursor", "draw", "sought"].map(|name| local(name, span));
        let find = match seek.form {
            _ if !seek.filters() => "look_up",
            Form::Split => "find_split",
            Form::Infix => "find_infix",
            _ => "find",
        };
        let find = runtime(find, span);
        let finder = runtime(&format!("finder::<__egison::By{:?}, _, _, _>", seek.form), span);
        let body = closure.scoped(&seek.value, span, |closure| {
            let value = closure.term(&seek.value, span);
            let tests = seek.tests.iter().map(|test| closure.term(test, span));
            let mut drawn = quote_spanned! {ours(span)=>
                #find(
                    #finder((0, 0, 0)),
                    #cursor,
                    #draw,
                    #sought,
                    #(#tests),*
                )
            };
            if let Some(typing) = seek.typing.as_ref().map(|typing| closure.term(typing, span)) {
                let typed = runtime("typed", span);
                drawn =
                    quote_spanned!(ours(span)=> { #typed(&#cursor.candidates, #typing); #drawn });
            }
            quote_spanned!(ours(span)=> match #value { #sought => #drawn })
        });
        let capture = &self.capture;
        quote_spanned!(ours(span)=> #[cfg_attr(not(debug_assertions), inline(always))] #capture |#env, #cursor, #draw| { #body })
    }
}
