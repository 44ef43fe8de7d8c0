//! The parsed input of `#[derive(Subterms)]`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Member, Path, Result, Type};

use super::spelling::{has_path, last_name, parts, type_arguments};

pub struct Term<'i> {
    pub input: &'i DeriveInput,
    pub krate: TokenStream,
    /// The other types that `with` names.
    pub others: Vec<Path>,
    pub variants: Vec<Variant<'i>>,
    /// Each spelling of a field's type, with its step.
    steps: HashMap<String, usize>,
}

pub struct Variant<'i> {
    pub path: TokenStream,
    /// The fields that are not skipped.
    pub fields: Vec<Field<'i>>,
}

pub struct Field<'i> {
    /// Its position among the fields of all variants.
    pub number: usize,
    /// The number of the first field whose type is spelled the same. They share their step.
    pub step: usize,
    /// Its name in messages, as in `Expr::Neg.0`.
    pub name: String,
    pub member: Member,
    pub ty: &'i Type,
}

impl<'i> Term<'i> {
    pub fn new(input: &'i DeriveInput, errors: &mut Vec<Error>) -> Self {
        let mut term = Term {
            input,
            krate: quote!(::egison),
            others: Vec::new(),
            variants: Vec::new(),
            steps: HashMap::new(),
        };
        errors
            .extend(options(&input.attrs).filter_map(|attribute| term.configure(attribute).err()));
        match &input.data {
            Data::Struct(data) => term.add_variant(None, &data.fields, errors),
            Data::Enum(data) => {
                for it in &data.variants {
                    let misplaced =
                        "`#[subterms(…)]` goes on a field or on the type, not on a variant";
                    errors.extend(options(&it.attrs).map(|it| Error::new_spanned(it, misplaced)));
                    term.add_variant(Some(&it.ident), &it.fields, errors);
                }
            }
            Data::Union(data) => {
                errors.push(Error::new(
                    data.union_token.span,
                    "derive `Subterms` on a struct or an enum",
                ));
            }
        }
        term
    }

    fn configure(&mut self, attribute: &Attribute) -> Result<()> {
        attribute.parse_nested_meta(|option| {
            if option.path.is_ident("with") {
                let types;
                syn::parenthesized!(types in option.input);
                let types =
                    types.parse_terminated(<Path as syn::parse::Parse>::parse, syn::Token![,])?;
                // Ignore the type itself, so that one list can serve a whole recursive family.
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

    fn add_variant(&mut self, name: Option<&Ident>, all: &'i Fields, errors: &mut Vec<Error>) {
        let (owner, earlier, mut fields) = (&self.input.ident, self.fields().count(), Vec::new());
        let prefix = name.map_or(owner.to_string(), |name| format!("{owner}::{name}"));
        for (field, member) in all.iter().zip(all.members()) {
            let name = format!("{prefix}.{}", member.to_token_stream());
            if let Some(attribute) = options(&field.attrs).next() {
                if !attribute.parse_args::<Ident>().is_ok_and(|word| word == "skip") {
                    errors.push(Error::new_spanned(
                        attribute,
                        "on a field, write `#[subterms(skip)]`",
                    ));
                }
            } else if let Some(part) = parts(&field.ty).into_iter().find(|it| self.hides_term(it)) {
                errors.push(Error::new_spanned(part, format!("the field `{name}` {CANNOT_ENTER}")));
            } else {
                let (number, ty) = (earlier + fields.len(), &field.ty);
                let step = *self.steps.entry(ty.to_token_stream().to_string()).or_insert(number);
                fields.push(Field { number, step, name, member, ty });
            }
        }
        let path = name.map_or(quote!(Self), |name| quote!(Self::#name));
        self.variants.push(Variant { path, fields });
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'i>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// One field for each step.
    pub fn distinct_fields(&self) -> impl Iterator<Item = &Field<'i>> {
        self.fields().filter(|field| field.step == field.number)
    }

    /// Whether it spells the derived type. Another crate's type may have the same name.
    pub fn is_itself(&self, path: &Path) -> bool {
        path.is_ident("Self") || is_local(path) && last_name(path) == Some(&self.input.ident)
    }

    /// Whether it spells the derived type or one that `with` names.
    pub fn is_term(&self, path: &Path) -> bool {
        self.is_itself(path)
            || self.others.iter().any(|other| {
                last_name(other) == last_name(path) && (is_local(path) || other.segments.len() > 1)
            })
    }

    pub fn mentions_term(&self, ty: &Type) -> bool {
        has_path(ty, &|path| self.is_term(path))
    }

    /// Whether it names a term within a type that no step can look into.
    fn hides_term(&self, ty: &Type) -> bool {
        matches!(ty, Type::FnPtr(_) | Type::Ptr(_) | Type::TraitObject(_)) && self.mentions_term(ty)
    }

    /// The bounds on the type parameters that make holders of the `matters` types editable.
    pub fn editing_bounds(&self, matters: &dyn Fn(&Type) -> bool) -> Vec<TokenStream> {
        let needs = [
            (&["Rc", "Arc"][..], quote!(::core::clone::Clone)),
            (&["BTreeSet", "BinaryHeap"], quote!(::core::cmp::Ord)),
            (&["HashSet"], quote!(::core::hash::Hash + ::core::cmp::Eq)),
        ];
        let is_used = |holders: &[&str]| {
            let holds = |path: &Path| {
                last_name(path).is_some_and(|name| holders.iter().any(|it| name == it))
                    && type_arguments(path).any(matters)
            };
            self.input.generics.type_params().next().is_some()
                && self.fields().any(|field| has_path(field.ty, &holds))
        };
        needs.into_iter().filter(|(holders, _)| is_used(holders)).map(|(_, bound)| bound).collect()
    }
}

fn options(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("subterms"))
}

fn is_local(path: &Path) -> bool {
    let is_anchor =
        |first: &syn::PathSegment| ["self", "super", "crate"].iter().any(|it| first.ident == it);
    path.segments.len() == 1 || path.segments.first().is_some_and(is_anchor)
}

const CANNOT_ENTER: &str = "names its children's type within a function, a raw pointer or a trait object, \
    which `#[derive(Subterms)]` cannot enter; write `#[subterms(skip)]` on a field that holds no children";
