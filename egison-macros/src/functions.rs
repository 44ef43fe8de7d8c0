//! Pattern functions: their definitions, and how a definition reaches the macro that uses it.
//!
//! A procedural macro cannot look a name up. So `pattern_fn!` defines a `macro_rules!` that, when
//! called with an unfinished expansion, appends the definition and calls [`expand`](crate::expand)
//! again. The definition travels as a *bundle*, `{ (parameters) { body } table }`, where the table
//! is `{ path } bundle` for each function that the body calls. A bundle is complete in itself, so
//! its helpers need not be in scope where it is used.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{Error, Result};

use crate::syntax::{Pat, PatKind, Tokens, is_same_name, name_of, rewrite, whole_pattern};

pub struct Function {
    pub plain: Vec<Ident>,
    pub parameters: Vec<Ident>,
    pub body: Pat,
    pub callees: Table,
}

/// Bundles by the text of the path that names them. The bundle of a faulty definition is its
/// `compile_error!`.
#[derive(Default)]
pub struct Table(BTreeMap<String, (Group, Option<Function>)>);

impl Table {
    pub fn parse(input: &mut Tokens) -> Result<Table> {
        let mut table = Table::default();
        while let Some(path) = input.eat_group(Delimiter::Brace) {
            let bundle = input.expect_group(Delimiter::Brace, "a pattern function")?;
            let function = input.within(&bundle, Function::parse)?;
            table.0.insert(key(&path.stream()), (bundle, function));
        }
        Ok(table)
    }

    pub fn get(&self, path: &TokenStream) -> Result<&Function> {
        match self.0.get(&key(path)) {
            Some((_, Some(function))) => Ok(function),
            Some((bundle, None)) => Err(echo(bundle.stream(), path)),
            None => Err(Error::new_spanned(path, "this is not a pattern function")),
        }
    }

    pub fn knows(&self, path: &TokenStream) -> bool {
        self.0.contains_key(&key(path))
    }
}

/// Repeats a faulty definition's error exactly. rustc deduplicates it, so the use fails without a
/// message of its own.
fn echo(compile_error: TokenStream, used_as: &TokenStream) -> Error {
    let context = used_as.span();
    let mut message = String::new();
    let mut unmark = |token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            message =
                syn::parse2::<syn::LitStr>(group.stream()).map(|it| it.value()).unwrap_or_default();
        }
        TokenTree::from(Ident::new("_", token.span().resolved_at(context)))
    };
    let place: TokenStream = compile_error.into_iter().map(&mut unmark).collect();
    Error::new_spanned(place, message)
}

fn is_faulty(bundle: &TokenStream) -> bool {
    Tokens::new(bundle.clone(), Span::call_site()).group_at(0, Delimiter::Parenthesis).is_none()
}

fn key(path: &TokenStream) -> String {
    path.clone().into_iter().map(|token| token.to_string()).collect()
}

impl Function {
    pub fn parse(input: &mut Tokens) -> Result<Option<Function>> {
        let Some(signature) = input.eat_group(Delimiter::Parenthesis) else {
            input.take(usize::MAX);
            return Ok(None);
        };
        let (plain, parameters) = input.within(&signature, parameter_lists)?;
        let body = input.expect_group(Delimiter::Brace, "a pattern")?;
        let body = whole_pattern(body.stream(), body.span())?;
        Ok(Some(Function { plain, parameters, body, callees: Table::parse(input)? }))
    }
}

fn parameter_lists(input: &mut Tokens) -> Result<(Vec<Ident>, Vec<Ident>)> {
    let (mut plain, mut names): (Option<Vec<Ident>>, Vec<Ident>) = (None, Vec::new());
    while !input.is_empty() {
        if plain.is_none() && input.eat(";").is_some() {
            plain = Some(std::mem::take(&mut names));
            continue;
        }
        let name = input.expect_name("a parameter's name, without `$`, `~` or a type")?;
        if names.iter().chain(plain.iter().flatten()).any(|seen| is_same_name(seen, &name)) {
            return Err(Error::new(name.span(), format!("two parameters are named `{name}`")));
        }
        names.push(name);
        if !input.is_empty() && !input.has(";") {
            input.expect(",")?;
        }
    }
    Ok((plain.unwrap_or_default(), names))
}

/// The paths of the pattern functions that `pattern` calls, each once.
pub fn calls(pattern: &Pat) -> Vec<TokenStream> {
    let mut paths = BTreeMap::new();
    pattern.walk(&mut |part| {
        if let PatKind::Call(path, _) = &part.kind {
            paths.entry(key(path)).or_insert_with(|| path.clone());
        }
    });
    paths.into_values().collect()
}

/// One item of `pattern_fn!`.
pub struct Definition {
    attributes: TokenStream,
    visibility: TokenStream,
    pub name: Ident,
    signature: Group,
    body: TokenStream,
}

impl Definition {
    pub fn parse(input: &mut Tokens) -> Result<Definition> {
        let mut attributes = TokenStream::new();
        while input.has("#") && input.group_at(1, Delimiter::Bracket).is_some() {
            attributes.extend(input.take(2));
        }
        input.open_group();
        let restricted = usize::from(input.group_at(1, Delimiter::Parenthesis).is_some());
        let visibility = input.take(if input.has("pub") { 1 + restricted } else { 0 });
        let name = input.expect_name("a pattern function, as in `name(p, q) = ~p : ~q;`")?;
        let signature = input.expect_group(Delimiter::Parenthesis, "the parameters in `(…)`")?;
        input.expect("=")?;
        let body = input.take(input.position(0, &[";"]));
        input.eat(";");
        Ok(Definition { attributes, visibility, name, signature, body })
    }

    /// The functions that the body calls; none if it does not parse.
    pub fn calls(&self) -> Vec<TokenStream> {
        whole_pattern(self.body.clone(), self.name.span()).map_or(Vec::new(), |body| calls(&body))
    }

    pub fn is_named(&self, path: &TokenStream) -> bool {
        let path = key(path);
        self.name == path.strip_prefix("self::").unwrap_or(&path)
    }

    /// `callees` has a bundle for each of `calls`.
    pub fn bundle(&self, callees: TokenStream) -> TokenStream {
        let mut body = Group::new(Delimiter::Brace, self.body.clone());
        body.set_span(self.name.span());
        let signature = &self.signature;
        quote!(#signature #body #callees)
    }

    /// The macro that supplies `bundle`, under the function's name and visibility.
    pub fn export(&self, bundle: TokenStream) -> TokenStream {
        let Definition { attributes, visibility, name, .. } = self;
        let unique = format_ident!("__egison_{}_{:x}", name_of(name), self.fingerprint());
        let exported = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
        let misuse = format!("`{name}!` is a pattern function: use it inside a pattern");
        let bundle = anchor_crate_paths(bundle);
        let conditions = conditions(attributes);
        quote! {
            #conditions
            #exported
            #[doc(hidden)]
            macro_rules! #unique {
                (@egison { $($__egison_macro:tt)* } $($__egison_input:tt)*) => {
                    $($__egison_macro)*! { $($__egison_input)* { #bundle } }
                };
                ($($__egison_other:tt)*) => { ::core::compile_error!(#misuse) };
            }
            #attributes
            #[doc(inline)]
            #visibility use #unique as #name;
        }
    }

    /// Makes the name unique: `#[macro_export]` puts the macros of all modules at the crate's root.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.body.to_string().hash(&mut hasher);
        if proc_macro::is_available() {
            for span in [self.name.span(), Span::call_site()].map(Span::unwrap) {
                (span.file(), span.line(), span.column(), format!("{span:?}")).hash(&mut hasher);
            }
        }
        hasher.finish()
    }
}

/// The `#[cfg(…)]`s among `attributes`.
fn conditions(attributes: &TokenStream) -> TokenStream {
    let is_cfg = |token: &TokenTree| matches!(token, TokenTree::Group(g) if Tokens::new(g.stream(), g.span()).has("cfg"));
    attributes.clone().into_iter().filter(is_cfg).map(|cfg| quote!(# #cfg)).collect()
}

/// Turns `crate::…` into `$crate::…`, so that it means the defining crate everywhere.
fn anchor_crate_paths(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &mut |input: &mut Tokens| {
        let word = input.has("crate").then(|| input.take(1))?;
        let dollar = Punct::new('$', Spacing::Alone);
        Some(quote!(#dollar #word))
    })
}

/// Bundles the definitions of one `pattern_fn!`, callees first.
pub struct Bundler<'d> {
    definitions: &'d [Definition],
    outside: &'d Table,
    check: fn(&Function) -> Result<()>,
    /// `None` while a definition's callees are being bundled.
    bundles: BTreeMap<usize, Option<TokenStream>>,
    pub errors: Vec<Error>,
}

impl<'d> Bundler<'d> {
    pub fn new(
        definitions: &'d [Definition],
        outside: &'d Table,
        check: fn(&Function) -> Result<()>,
    ) -> Self {
        Bundler { definitions, outside, check, bundles: BTreeMap::new(), errors: Vec::new() }
    }

    pub fn bundle(&mut self, index: usize) -> TokenStream {
        if let Some(Some(bundle)) = self.bundles.get(&index) {
            return bundle.clone();
        }
        self.bundles.insert(index, None);
        let bundle = self.try_bundle(&self.definitions[index]).unwrap_or_else(|error| {
            self.errors.push(error.clone());
            error.into_iter().take(1).map(Error::into_compile_error).collect()
        });
        self.bundles.insert(index, Some(bundle.clone()));
        bundle
    }

    fn try_bundle(&mut self, definition: &Definition) -> Result<TokenStream> {
        let mut callees = TokenStream::new();
        for path in definition.calls() {
            let callee = match self.definitions.iter().position(|other| other.is_named(&path)) {
                Some(index) if matches!(self.bundles.get(&index), Some(None)) => {
                    let message = "a pattern function cannot call itself, even through another; \
                                   repeat with `loop`, or recurse in a matcher's constructor";
                    return Err(Error::new_spanned(path, message));
                }
                Some(index) => self.bundle(index),
                None => self.outside.0.get(&key(&path)).map_or(quote!(), |(it, _)| it.stream()),
            };
            if is_faulty(&callee) {
                return Ok(callee);
            }
            callees.extend(quote!({ #path } { #callee }));
        }
        let bundle = definition.bundle(callees);
        let function = Function::parse(&mut Tokens::new(bundle.clone(), definition.name.span()))?;
        function.as_ref().map_or(Ok(()), self.check).map(|()| bundle)
    }
}
