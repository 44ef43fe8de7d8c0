//! `#[derive(Subterms)]`. The runtime's `terms/holders.rs` says what a route is.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, GenericArgument, Member, Path, PathArguments,
    Result, Type,
};

use super::tokens::allowances;
use crate::emit::{local, ours, probe, runtime};

struct Term<'i> {
    input: &'i DeriveInput,
    krate: TokenStream,
    /// The types that it is mutually recursive with.
    others: Vec<Path>,
    /// Each variant's path, with the fields that are not skipped.
    variants: Vec<(TokenStream, Vec<Field<'i>>)>,
}

struct Field<'i> {
    member: Member,
    ty: &'i Type,
    /// `None` if its type names no term.
    route: Option<TokenStream>,
}

pub fn subterms(input: &DeriveInput, errors: &mut Vec<Error>) -> TokenStream {
    let mut term =
        Term { input, krate: quote!(::egison), others: Vec::new(), variants: Vec::new() };
    errors.extend(options(&input.attrs).filter_map(|attribute| term.configure(attribute).err()));
    match &input.data {
        Data::Struct(data) => term.add_variant(quote!(Self), &data.fields, errors),
        Data::Enum(data) => {
            for it in &data.variants {
                let misplaced = "`#[subterms(…)]` goes on a field or on the type, not on a variant";
                errors.extend(options(&it.attrs).map(|it| Error::new_spanned(it, misplaced)));
                let name = &it.ident;
                term.add_variant(quote!(Self::#name), &it.fields, errors);
            }
        }
        Data::Union(data) => {
            errors.push(Error::new(
                data.union_token.span,
                "derive `Subterms` on a struct or an enum",
            ));
        }
    }
    term.impls()
}

fn options(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("subterms"))
}

/// Whether some path in a type satisfies `holds`.
fn has_path(ty: &Type, holds: &dyn Fn(&Path) -> bool) -> bool {
    struct Paths<'h>(&'h dyn Fn(&Path) -> bool, bool);
    impl Visit<'_> for Paths<'_> {
        fn visit_path(&mut self, path: &Path) {
            self.1 |= (self.0)(path);
            visit::visit_path(self, path);
        }
    }
    let mut paths = Paths(holds, false);
    paths.visit_type(ty);
    paths.1
}

fn last_name(path: &Path) -> Option<&Ident> {
    path.segments.last().map(|segment| &segment.ident)
}

impl<'i> Term<'i> {
    fn configure(&mut self, attribute: &Attribute) -> Result<()> {
        attribute.parse_nested_meta(|option| {
            if option.path.is_ident("with") {
                let types;
                syn::parenthesized!(types in option.input);
                let types =
                    types.parse_terminated(<Path as syn::parse::Parse>::parse, syn::Token![,])?;
                // One list may then serve the whole family.
                self.others.extend(
                    types.into_iter().filter(|it| last_name(it) != Some(&self.input.ident)),
                );
            } else if option.path.is_ident("crate") {
                self.krate = Path::parse_mod_style(option.value()?)?.to_token_stream();
            } else {
                return Err(option.error("on a type, write `with(Other, …)` or `crate = path`"));
            }
            Ok(())
        })
    }

    fn add_variant(&mut self, path: TokenStream, fields: &'i Fields, errors: &mut Vec<Error>) {
        let field = |(field, member): (&'i syn::Field, Member)| -> Result<Option<Field<'i>>> {
            if let Some(attribute) = options(&field.attrs).next() {
                let is_skip = attribute.parse_args::<Ident>().is_ok_and(|word| word == "skip");
                let error =
                    || Error::new_spanned(attribute, "on a field, write `#[subterms(skip)]`");
                return is_skip.then_some(None).ok_or_else(error);
            }
            let route = self.mentions(&field.ty).then(|| self.route(&field.ty)).transpose()?;
            Ok(Some(Field { member, ty: &field.ty, route }))
        };
        let fields = fields.iter().zip(fields.members()).map(field);
        let fields = fields.filter_map(|it| it.map_err(|error| errors.push(error)).ok()?).collect();
        self.variants.push((path, fields));
    }

    /// Another crate's type may have the same name.
    fn is_term(&self, path: &Path) -> bool {
        let is_local = |first: &syn::PathSegment| {
            ["self", "super", "crate"].iter().any(|it| first.ident == it)
        };
        let is_local = path.segments.len() == 1 || path.segments.first().is_some_and(is_local);
        path.is_ident("Self")
            || is_local && last_name(path) == Some(&self.input.ident)
            || self.others.iter().any(|other| {
                last_name(other) == last_name(path) && (is_local || other.segments.len() > 1)
            })
    }

    fn mentions(&self, ty: &Type) -> bool {
        has_path(ty, &|path| self.is_term(path))
    }

    /// The route into a type that mentions a term.
    fn route(&self, ty: &Type) -> Result<TokenStream> {
        let contents: Vec<&Type> = match ty {
            Type::Path(it) if self.is_term(&it.path) => return Ok(quote!(__egison::Along)),
            Type::Tuple(tuple) => {
                let step = |part: &Type| match self.mentions(part) {
                    true => self.route(part).map(|route| quote!(__egison::Enter<#route>)),
                    false => Ok(quote!(__egison::Skip)),
                };
                let steps = tuple.elems.iter().map(step).collect::<Result<Vec<TokenStream>>>()?;
                return Ok(quote!((#(#steps,)*)));
            }
            Type::Array(it) => vec![&it.elem],
            Type::Slice(it) => vec![&it.elem],
            Type::Paren(it) => vec![&it.elem],
            Type::Group(it) => vec![&it.elem],
            Type::Path(it) => type_arguments(&it.path).filter(|it| self.mentions(it)).collect(),
            _ => Vec::new(),
        };
        let [content] = contents[..] else { return Err(Error::new_spanned(ty, CANNOT_ENTER)) };
        self.route(content)
    }

    fn impls(&self) -> TokenStream {
        let Term { input, krate, others, .. } = self;
        let (name, mut generics) = (&input.ident, input.generics.clone());
        let bounds = self.parameter_bounds();
        let parameters = input.generics.type_params().map(|it| &it.ident);
        generics.make_where_clause().predicates.extend(
            parameters.map(|it| -> syn::WherePredicate { syn::parse_quote!(#it: #(#bounds)+*) }),
        );
        let (parameters, arguments, bounded) = generics.split_for_impl();
        let (ty, unbounded) = (quote!(#name #arguments), &input.generics.where_clause);
        let [visit, editor] = ["visit", "editor"].map(|name| local(name, Span::call_site()));
        let holder = |term: &TokenStream, [each, edit]: [TokenStream; 2]| {
            quote! {
                #[automatically_derived]
                #[diagnostic::do_not_recommend]
                impl #parameters __egison::Holds<#term, __egison::Along> for #ty #unbounded {
                    #[inline]
                    fn each<'__a>(&'__a self, #visit: &mut impl ::core::ops::FnMut(&'__a #term))
                    where
                        #term: '__a,
                    {
                        #each
                    }
                }

                #[automatically_derived]
                impl #parameters __egison::Edits<#term, __egison::Along> for #ty #bounded {
                    #[inline]
                    fn edit(&mut self, #editor: &mut impl __egison::Editor<#term>) {
                        #edit
                    }
                }
            }
        };
        let itself =
            holder(&ty, [quote!(#visit(self)), quote!(__egison::Editor::edit(#editor, self))]);
        let others =
            others.iter().map(|other| holder(&quote!(#other), self.walks(&quote!(#other))));
        let ([each, edit], allowances) = (self.walks(&ty), allowances(&input.attrs));
        quote! {
            #allowances
            const _: () = {
                use #krate::__private as __egison;
                use __egison::dispatch::*;

                #itself
                #(#others)*

                #[automatically_derived]
                impl #parameters __egison::Subterms for #ty #bounded {
                    #[inline]
                    fn for_each_child<'__a>(&'__a self, mut #visit: impl ::core::ops::FnMut(&'__a Self)) {
                        let #visit = &mut #visit;
                        #each
                    }

                    #[inline]
                    fn for_each_child_mut(&mut self, #visit: impl ::core::ops::FnMut(&mut Self)) {
                        __egison::Subterms::__egison_edit(self, &mut __egison::Every(#visit));
                    }

                    #[inline]
                    fn __egison_edit(&mut self, #editor: &mut impl __egison::Editor<Self>) {
                        #edit
                    }
                }
            };
        }
    }

    /// What changing the children needs of the type parameters, if the type derives the same.
    fn parameter_bounds(&self) -> Vec<TokenStream> {
        let needs = [
            (&["Rc", "Arc"][..], quote!(::core::clone::Clone)),
            (&["BTreeSet", "BinaryHeap"], quote!(::core::cmp::Ord)),
            (&["HashSet"], quote!(::core::hash::Hash + ::core::cmp::Eq)),
        ];
        let is_used = |holders: &[&str]| {
            let holds = |path: &Path| {
                last_name(path).is_some_and(|name| holders.iter().any(|it| name == it))
                    && type_arguments(path).any(|it| self.mentions(it))
            };
            self.variants.iter().flat_map(|it| &it.1).any(|field| has_path(field.ty, &holds))
        };
        needs.into_iter().filter(|(holders, _)| is_used(holders)).map(|(_, bound)| bound).collect()
    }

    /// The code that reads each `term` in the fields, and the code that edits each.
    fn walks(&self, term: &TokenStream) -> [TokenStream; 2] {
        [false, true].map(|edits| {
            let (mode, visitor) = if edits { (quote!(ref mut), "editor") } else { (quote!(ref), "visit") };
            let arm = |(path, fields): &(TokenStream, Vec<Field<'_>>)| {
                let names = Vec::from_iter((0..fields.len()).map(|at| local(&format!("field{at}"), Span::call_site())));
                let members = fields.iter().map(|field| &field.member);
                let steps = fields.iter().zip(&names).map(|(field, name)| {
                    let (span, way) = (field.ty.span(), field.way(term));
                    let visitor = local(visitor, span);
                    let editable = probe("Editable", &way, span);
                    match edits {
                        true => quote_spanned!(ours(span)=> #editable.__egison_edit_field(#name, #visitor);),
                        false => quote_spanned!(ours(span)=> #way.__egison_each(#name, #visitor);),
                    }
                });
                quote!(#path { #(#members: #mode #names,)* .. } => { #(#steps)* })
            };
            let (arms, visitor) = (self.variants.iter().map(arm), local(visitor, Span::call_site()));
            // A union has been reported already.
            let others = matches!(self.input.data, Data::Union(_)).then(|| quote!(_ => {}));
            quote!(let _ = &#visitor; match *self { #(#arms)* #others })
        })
    }
}

impl Field<'_> {
    /// The runtime's `TermField` for it.
    fn way(&self, term: &TokenStream) -> TokenStream {
        let (ty, span) = (self.ty, self.ty.span());
        let [entered, unnamed] = ["entered", "unnamed"].map(|name| runtime(name, span));
        match &self.route {
            Some(route) => quote_spanned!(ours(span)=> #entered::<#term, #ty, #route>()),
            None => {
                probe("Aliased", &quote_spanned!(ours(span)=> #unnamed::<#term, #ty, _>()), span)
            }
        }
    }
}

fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    let arguments = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(it) => Some(&it.args),
        _ => None,
    });
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

const CANNOT_ENTER: &str = "`#[derive(Subterms)]` cannot enter this type: it enters `Box`, `Rc`, `Arc`, \
    `Option`, tuples, arrays, std's collections and the values of maps; write `#[subterms(skip)]` on a \
    field that holds no children";
