//! What the derive needs to know of a type.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, GenericArgument, Member, PathArguments, Result,
    Type,
};

use super::matcher_type::FieldMatcher;

pub struct Model<'i> {
    pub input: &'i DeriveInput,
    pub name: Ident,
    pub krate: TokenStream,
    pub variants: Vec<Variant<'i>>,
}

pub struct Variant<'i> {
    /// `None` for a struct.
    pub name: Option<&'i Ident>,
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
        let name = format_ident!("{}Matcher", input.ident, span = input.ident.span());
        let mut model = Model { input, name, krate: quote!(::egison), variants: Vec::new() };
        errors.extend(ours(&input.attrs).filter_map(|attribute| model.configure(attribute).err()));
        let mut variant = |name: Option<&'i Ident>, fields: &Fields, errors: &mut Vec<Error>| {
            let fields = fields.iter().zip(fields.members());
            let fields = fields.map(|(field, member)| model.field(field, member, errors)).collect();
            model.variants.push(Variant { name, fields });
        };
        match &input.data {
            Data::Struct(data) => variant(None, &data.fields, errors),
            Data::Enum(data) => {
                for it in &data.variants {
                    let misplaced =
                        "`#[matcher(…)]` goes on a field or on the type, not on a variant";
                    errors.extend(
                        ours(&it.attrs).map(|attribute| Error::new_spanned(attribute, misplaced)),
                    );
                    variant(Some(&it.ident), &it.fields, errors);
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

    fn configure(&mut self, attribute: &Attribute) -> Result<()> {
        attribute.parse_nested_meta(|option| {
            if option.path.is_ident("name") {
                self.name = option.value()?.parse()?;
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
            Some(matcher) => matcher,
            None if self.is_itself(&field.ty) => {
                FieldMatcher::unit(self.name.to_token_stream(), false)
            }
            None => FieldMatcher::unit(quote!(__egison::Eql), true),
        };
        let (name, (_, generics, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        Field {
            member,
            ty: spell_out_self(field.ty.to_token_stream(), &quote!(#name #generics)),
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

/// In the generated impls, `Self` is the matcher.
pub fn spell_out_self(tokens: TokenStream, ty: &TokenStream) -> TokenStream {
    let replace = |token: TokenTree| match token {
        TokenTree::Ident(word) if word == "Self" => ty.clone(),
        TokenTree::Group(it) => {
            Group::new(it.delimiter(), spell_out_self(it.stream(), ty)).to_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}
