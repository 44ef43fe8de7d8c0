//! The parsed input of `#[derive(Matcher)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, GenericArgument, GenericParam, LitInt, Member,
    Meta, PathArguments, Result, Token, Type,
};

use super::matcher_type::FieldMatcher;
use super::tokens::{allowances, derived_name, resolve_self_items, spell_out_self};

pub struct Model<'i> {
    pub input: &'i DeriveInput,
    pub name: Ident,
    pub krate: TokenStream,
    /// The type's name, and the type with its generic arguments.
    pub owner: Ident,
    pub ty: TokenStream,
    /// Its generic parameters, lifetimes first, each with a comma.
    pub parameters: TokenStream,
    /// Its `where` predicates, each with a comma.
    pub predicates: TokenStream,
    /// The lints that it, a variant or a field allows.
    pub allowances: TokenStream,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    /// `None` for a struct.
    pub name: Option<Ident>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    /// The field's type, with `Self` spelled out.
    pub ty: TokenStream,
    pub matcher: FieldMatcher,
}

impl<'i> Model<'i> {
    pub fn new(input: &'i DeriveInput, errors: &mut Vec<Error>) -> Self {
        let mut model = Model::without_fields(input);
        errors.extend(ours(&input.attrs).filter_map(|attribute| model.configure(attribute).err()));
        let mut variant = |name: Option<&Ident>,
                           attributes: &[Attribute],
                           fields: &Fields,
                           errors: &mut Vec<Error>| {
            model.allowances.extend(allowances(attributes));
            model.allowances.extend(fields.iter().map(|field| allowances(&field.attrs)));
            let fields = fields.iter().zip(fields.members());
            let fields = fields.map(|(field, member)| model.field(field, member, errors)).collect();
            model.variants.push(Variant { name: name.map(derived_name), fields });
        };
        match &input.data {
            Data::Struct(data) => match misaligned(&input.attrs, &data.fields) {
                Some(field) => errors.push(Error::new_spanned(field, PACKED)),
                None => variant(None, &[], &data.fields, errors),
            },
            Data::Enum(data) => {
                for it in &data.variants {
                    let misplaced =
                        "`#[matcher(…)]` goes on a field or on the type, not on a variant";
                    errors.extend(
                        ours(&it.attrs).map(|attribute| Error::new_spanned(attribute, misplaced)),
                    );
                    variant(Some(&it.ident), &it.attrs, &it.fields, errors);
                }
            }
            Data::Union(data) => {
                errors.push(Error::new(
                    data.union_token.span,
                    "derive `Matcher` on a struct or an enum",
                ));
            }
        }
        model
    }

    fn without_fields(input: &'i DeriveInput) -> Self {
        let (owner, (_, arguments, clause)) =
            (derived_name(&input.ident), input.generics.split_for_impl());
        let ty = quote!(#owner #arguments);
        let parameters = input.generics.params.iter().cloned().map(|mut parameter| {
            match &mut parameter {
                GenericParam::Type(it) => it.default = None,
                GenericParam::Const(it) => it.default = None,
                GenericParam::Lifetime(_) => {}
            }
            parameter
        });
        let predicates = clause.into_iter().flat_map(|clause| &clause.predicates);
        Model {
            input,
            name: derived_name(&format_ident!("{owner}Matcher", span = input.ident.span())),
            krate: quote!(::egison),
            parameters: spell_out_self(quote!(#(#parameters,)*), &owner, &ty),
            predicates: spell_out_self(quote!(#(#predicates,)*), &owner, &ty),
            allowances: allowances(&input.attrs),
            variants: Vec::new(),
            owner,
            ty,
        }
    }

    fn configure(&mut self, attribute: &Attribute) -> Result<()> {
        attribute.parse_nested_meta(|option| {
            if option.path.is_ident("name") {
                self.name = derived_name(&option.value()?.parse()?);
            } else if option.path.is_ident("crate") {
                self.krate = syn::Path::parse_mod_style(option.value()?)?.to_token_stream();
            } else {
                return Err(option.error("on a type, write `name = Other` or `crate = path`"));
            }
            Ok(())
        })
    }

    fn field(&self, field: &syn::Field, member: Member, errors: &mut Vec<Error>) -> Field {
        let mut attributes = ours(&field.attrs);
        let given =
            attributes.next().map(|attribute| FieldMatcher::parse(&attribute.parse_args()?));
        errors.extend(attributes.map(|extra| Error::new_spanned(extra, "a field has one matcher")));
        let matcher = match given.and_then(|given| given.map_err(|error| errors.push(error)).ok()) {
            Some(matcher) => {
                FieldMatcher { value: resolve_self_items(matcher.value, &self.ty), ..matcher }
            }
            None if self.is_itself(&field.ty) => {
                FieldMatcher::unit(self.name.to_token_stream(), false)
            }
            None => FieldMatcher::unit(quote!(__egison::Eql), true),
        };
        let member = match member {
            Member::Named(name) => Member::Named(derived_name(&name)),
            Member::Unnamed(index) => Member::Unnamed(syn::Index::from(index.index as usize)),
        };
        Field {
            member,
            ty: spell_out_self(field.ty.to_token_stream(), &self.owner, &self.ty),
            matcher,
        }
    }

    /// Whether `ty` is the derived type, behind any number of pointers.
    fn is_itself(&self, ty: &Type) -> bool {
        let path = match ty {
            Type::Reference(it) => return self.is_itself(&it.elem),
            Type::Group(it) => return self.is_itself(&it.elem),
            Type::Paren(it) => return self.is_itself(&it.elem),
            Type::Path(it) if it.qself.is_none() => &it.path,
            _ => return false,
        };
        let (Some(first), Some(last)) = (path.segments.first(), path.segments.last()) else {
            return false;
        };
        if let PathArguments::AngleBracketed(generics) = &last.arguments
            && let Some(GenericArgument::Type(pointee)) = generics.args.first()
            && ["Box", "Rc", "Arc"].iter().any(|pointer| last.ident == pointer)
        {
            return self.is_itself(pointee);
        }
        let is_local = path.segments.len() == 1 || first.ident == "self" || first.ident == "crate";
        path.is_ident("Self") || is_local && last.ident == self.input.ident
    }
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("matcher"))
}

const PACKED: &str = "a derived matcher borrows each field, and this one of a packed struct cannot be borrowed; \
    remove the derive, and match a copy under `Eql`: `?Clone::clone -> Name { … }`";

/// The type of a field that `#[repr(packed)]` surely leaves unaligned. rustc reports any other.
fn misaligned<'f>(attributes: &[Attribute], fields: &'f Fields) -> Option<&'f Type> {
    let reprs = attributes.iter().filter(|it| it.path().is_ident("repr"));
    let options = reprs
        .filter_map(|it| it.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok());
    let packing: usize = match options.flatten().find(|it| it.path().is_ident("packed"))? {
        Meta::List(list) => list.parse_args::<LitInt>().ok()?.base10_parse().ok()?,
        _ => 1,
    };
    fields.iter().map(|field| &field.ty).find(|ty| least_alignment(ty) > packing)
}

fn least_alignment(ty: &Type) -> usize {
    match ty {
        Type::Array(it) => least_alignment(&it.elem),
        _ => match ty.to_token_stream().to_string().as_str() {
            "u16" | "i16" | "usize" | "isize" => 2,
            "u32" | "i32" | "f32" | "char" | "u64" | "i64" | "f64" | "u128" | "i128" => 4,
            _ => 1,
        },
    }
}
