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
    /// The access path below the index, if there is one.
    path: TokenStream,
    index: Option<HashJoin>,
    /// As in [`Marks`].
    if_empty: Option<bool>,
}

/// What an index adds to a choice point.
struct HashJoin {
    name: String,
    key: Ident,
    /// The variable that stands for the type of the index.
    cache: Ident,
}

impl Builder {
    pub fn choice_node(
        &self,
        Head { path, stacks, index, if_empty, .. }: Head,
        closure: &Ident,
    ) -> Tree {
        let choice = match index {
            Some(HashJoin { name, key, cache }) => {
                let path = self.node(&name, &[&path, &key, &cache]);
                Tree { tokens: self.node("Choose", &[&path, closure]), has_caches: true }
            }
            None if stacks.is_some() => {
                let [closure, stacks] = [quote!(0), quote!(1)]
                    .map(|half| quote_spanned!(ours(self.span)=> #closure.#half));
                self.with_cache(&self.node("Choose", &[&path, &closure]), &stacks)
            }
            None => Tree::plain(self.node("Choose", &[&path, closure])),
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
        let rows = choice.index.as_ref().map(|index| {
            let needed = kept.iter().copied().chain(choice.opening().reads()).collect();
            let (rows, value) =
                (local("rows", span), open.closure.evaluate(&index.rows, span, &needed));
            open.closure.statements.extend(quote_spanned!(ours(span)=> let #rows = #value;));
            rows
        });
        let opening = open.closure.evaluate(&choice.opening(), span, &kept);
        open.closure.statements.extend(quote_spanned!(ours(span)=> let #cursor = #opening;));
        let kept = layout(&kept);
        let packed = open.closure.pack(&kept, self.span, &Slots::new());
        let opened = match rows {
            Some(rows) => quote_spanned!(ours(span)=> (#packed, (#cursor, #rows))),
            None => quote_spanned!(ours(span)=> (#packed, #cursor)),
        };
        let mut input = self.close_before(open, &opened, to, nodes);
        let rows = choice.index.as_ref().map(|_| {
            let rows;
            (input, rows) = self.define_pair(self.call("without_rows", &[&input]), Vec::new());
            rows
        });
        let mut path = self.runtime(&format!("Scan::<{}>", choice.is_short));
        if let Some(seek) = &choice.seek {
            let mut closure = Closure::borrowing(kept.clone(), Vec::new());
            let draw = self.drawing(&mut closure, seek, span);
            let (draw, candidates) = self.define_pair(
                self.call("seeking", &[&input, &self.hinted(&draw)]),
                closure.captures,
            );
            (path, input) = (self.node("Seek", &[&draw]), candidates);
        }
        let index = choice.index.as_ref().zip(rows);
        let index = index.map(|(index, rows)| self.hash_join(index, &kept, [&input, &rows]));
        let item = slot_name(choice.item, span).into_token_stream();
        let stacks = (0..choice.stacks).map(|number| stack_name(number, span).into_token_stream());
        let stacks = stacks.reduce(|others, stack| self.tuple(&[&others, &stack]));
        let follows = Follows::Choice(Head {
            path,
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

    /// Defines the closure that hashes a key, given the types of the choice's candidates and rows.
    fn hash_join(&mut self, index: &Index, kept: &Layout, [input, rows]: [&Ident; 2]) -> HashJoin {
        let mut closure = Closure::borrowing(kept.clone(), vec![index.candidate]);
        closure.ops(&index.key);
        let [env, key] = ["env", "key"].map(|name| local(name, self.span));
        let (capture, candidate) = (&self.capture, slot_name(index.candidate, self.span));
        let (statements, passed) = (&closure.statements, self.passed(&quote!(())));
        let hash = quote_spanned!(ours(self.span)=> #[cfg_attr(not(debug_assertions), inline(always))] #capture |#env, #candidate, #key| { #statements #passed });
        let (key, cache) = self
            .define_pair(self.call("keyed", &[input, rows, &self.hinted(&hash)]), closure.captures);
        self.keys.extend(self.statements.pop());
        HashJoin {
            name: format!("HashJoin::<{}, {}, _, _, _>", index.site, index.computed),
            key,
            cache,
        }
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
