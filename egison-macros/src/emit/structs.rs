//! Rust's own patterns: structs, variants and constants. The runtime's `steps/structs.rs` says how they
//! get their types.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::closure::slot_name;
use super::{local, name_hash, ours, probes, runtime};
use crate::plan::{Slot, Slots};
use crate::syntax::StructHead;

/// `purity` is to stand for the pointers between the view and the pattern's type.
pub fn destructure(
    head: &StructHead,
    [matcher, view]: [&TokenStream; 2],
    purity: Option<TokenStream>,
    fields: &[Option<[Slot; 2]>],
    live: &Slots,
    exit: &TokenStream,
) -> TokenStream {
    let span = ours(head.last_segment.span());
    let [value, shape, view_type] = ["value", "shape", "view_type"].map(|name| local(name, span));
    let (test, shape) = if head.may_be_constant() {
        (constant(head, exit), quote_spanned!(span=> __egison::no_value(#shape)))
    } else {
        (structure(head, matcher, fields, live, exit), quote!(#shape))
    };
    let Some(purity) = purity else { return quote_spanned!(span=> let #value = #view; #test) };
    quote_spanned! {span=>
        let #value = #view;
        let #view_type = __egison::type_of(&#value);
        #test
        __egison::unify(#purity, __egison::to_shape(#view_type, &#shape).__egison_strategy());
    }
}

fn constant(head: &StructHead, exit: &TokenStream) -> TokenStream {
    let (path, span) = (&head.path, head.last_segment.span());
    let [value, shape] = ["value", "shape"].map(|name| local(name, span));
    let [unknown, unify, type_of, reach, is_constant] =
        ["unknown", "unify", "type_of", "reach_constant", "is_constant"]
            .map(|name| runtime(name, span));
    let strategy =
        probes::strategy("Reaching", &quote_spanned!(ours(span)=> (&#value, #shape)), span);
    quote_spanned! {ours(span)=>
        let #shape = #unknown();
        if false {
            #unify(#shape, #type_of(&#path));
        }
        let [#path] = #reach(&#value, #shape, #strategy) else { #exit; };
        if false {
            #is_constant((#shape, #type_of(&#path)));
        }
    }
}

fn structure(
    head: &StructHead,
    owner: &TokenStream,
    fields: &[Option<[Slot; 2]>],
    live: &Slots,
    exit: &TokenStream,
) -> TokenStream {
    let StructHead { path, last_segment, members, ends, brackets, open } = head;
    let span = last_segment.span();
    let [some, no_shape, holder] = ["Some", "None", "Holder"].map(|name| runtime(name, span));
    let [shape, value] = ["shape", "value"].map(|name| local(name, span));
    // Braces keep a misspelt unit variant from being read as a variable that matches anything.
    let (delimiter, brackets_span) = brackets.unwrap_or((Delimiter::Brace, span));
    let part = |((member, field), &span): ((&syn::Member, &Option<[Slot; 2]>), &Span)| {
        let name = field.map(|[_, target]| slot_name(target, span));
        let part = name.map_or(quote_spanned!(span=> _), |name| quote!(#name));
        if delimiter == Delimiter::Brace { quote_spanned!(span=> #member: #part) } else { part }
    };
    let parts = members
        .iter()
        .zip(fields)
        .zip(ends)
        .map(part)
        .chain(open.then(|| quote_spanned!(ours(span)=> ..)));
    let mut parts = Group::new(delimiter, quote_spanned!(ours(span)=> #(#parts),*));
    parts.set_span(brackets_span);
    let field_matchers = members.iter().zip(fields).filter_map(|(member, field)| {
        let span = syn::spanned::Spanned::span(member);
        let [matcher, target] =
            field.filter(|[matcher, _]| live.contains(matcher))?.map(|slot| slot_name(slot, span));
        let (variant, member, field) =
            (name_hash(last_segment), name_hash(member), runtime("field", span));
        let shape = local("shape", span);
        Some(quote_spanned! {ours(span)=>
            let #matcher = #field::<#variant, #member, _, _, _, _>(&#owner, &#shape, &#target);
        })
    });
    quote_spanned! {ours(span)=>
        let #shape = #no_shape;
        if let #some(&#path { .. }) = #shape {}
        let #some(#path #parts) = (&&#holder(&#value)).__egison_access().__egison_reach(&#shape, #value)
        else {
            #exit;
        };
        #(#field_matchers)*
    }
}
