//! Runs the stages for each of the function-like macros.
//!
//! The facade's `macro_rules!` wrappers call with `{ $crate } name { input }`. While the input
//! names a pattern function whose definition is unknown, the expansion is a call of that function's
//! own macro, which comes back here with the definition appended.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use crate::check::{self, Results};
use crate::emit::{self, Emitter};
use crate::functions::{self, Bundler, Definition, Table};
use crate::plan::{self, Setting};
use crate::syntax::{self, Clause, Code, PatKind, Tokens};

struct Invocation {
    whole: TokenStream,
    krate: TokenStream,
    input: TokenStream,
    functions: Table,
}

pub fn expand(whole: TokenStream) -> TokenStream {
    let (name, invocation) = match Invocation::parse(whole) {
        Ok(parsed) => parsed,
        Err(error) => return error.into_compile_error(),
    };
    let input = &mut Tokens::new(invocation.input.clone(), Span::call_site());
    let expanded = match name.as_str() {
        "pattern_fn" => invocation.pattern_fn(input),
        "match_as" => invocation.match_as(input),
        "view" => invocation.view(input),
        "is_match" => invocation.is_match(input),
        "assert_match" => invocation.assert_match(input),
        "find_all" => invocation.each_part(input, Emitter::finding),
        "replace_all" => invocation.each_part(input, Emitter::replacing),
        "take_first" => invocation.take_first(input),
        _ => invocation.mc(input),
    };
    expanded.unwrap_or_else(|error| match name.as_str() {
        "pattern_fn" => error.into_compile_error(),
        "view" => emit::failure(error, Some(binders(invocation.input))),
        _ => emit::failure(error, None),
    })
}

impl Invocation {
    fn parse(whole: TokenStream) -> Result<(String, Invocation)> {
        let mut tokens = Tokens::new(whole.clone(), Span::call_site());
        let krate = tokens.expect_group(Delimiter::Brace, "the crate's path")?.stream();
        let name = tokens.expect_name("the macro's name")?.to_string();
        let input = tokens.expect_group(Delimiter::Brace, "the macro's input")?.stream();
        Ok((name, Invocation { whole, krate, input, functions: Table::parse(&mut tokens)? }))
    }

    fn mc(&self, input: &mut Tokens) -> Result<TokenStream> {
        let moves = input.eat("move").is_some();
        let clauses = syntax::clause_list(input)?;
        let results = if clauses[0].body.is_some() { Results::Used } else { Results::All };
        self.compile(
            &clauses,
            results,
            Setting { moves, ..Setting::default() },
            Emitter::clause_list,
        )
    }

    fn match_as(&self, input: &mut Tokens) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let clauses = arms(input)?;
        let last = &clauses[clauses.len() - 1];
        let catches_all = match &last.pattern.kind {
            PatKind::Bind(binder) => binder.indices.is_empty(),
            kind => matches!(kind, PatKind::Wild),
        };
        if !catches_all || last.guard.is_some() || !last.cfgs.is_empty() {
            let message =
                "the last arm must be `_` or `$x`, without a guard or `#[cfg]`: add `_ => …`";
            return Err(Error::new(last.pattern.span, message));
        }
        self.compile(&clauses, Results::Used, first(&matcher), |it| it.in_place(&target, &matcher))
    }

    fn view(&self, input: &mut Tokens) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let clause = syntax::guarded_pattern(input)?;
        input.eat(",");
        input
            .eat("else")
            .ok_or_else(|| input.expected("`, else { … }` for when nothing matches"))?;
        let otherwise = input.expect_group(Delimiter::Brace, "a block after `else`")?;
        input.eat(",");
        input.finish()?;
        self.compile(&[clause], Results::All, first(&matcher), |it| {
            it.binding(&target, &matcher, &quote!(#otherwise))
        })
    }

    fn is_match(&self, input: &mut Tokens) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let clause = syntax::guarded_pattern(input)?;
        input.eat(",");
        input.finish()?;
        self.compile(&[clause], Results::Used, first(&matcher), |it| it.test(&target, &matcher))
    }

    fn assert_match(&self, input: &mut Tokens) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let (mark, clause) = (input.mark(), [syntax::guarded_pattern(input)?]);
        let text = input.since(mark).text();
        if !input.is_empty() {
            input.expect(",")?;
        }
        let note = input.take(usize::MAX);
        self.compile(&clause, Results::Used, first(&matcher), |it| {
            // A pattern that is near the limits may have no room for its trace.
            let traced = self
                .plans(&clause, Results::Trace, Setting { wants_first: false, ..first(&matcher) })
                .ok();
            let traced = traced.map(|plans| Emitter::new(&self.krate, plans, false));
            it.assertion([&target, &matcher], traced.as_ref(), &text, &note)
        })
    }

    fn each_part(
        &self,
        input: &mut Tokens,
        emit: fn(&Emitter, &Code, &Code) -> TokenStream,
    ) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let moves = input.eat("move").is_some();
        self.compile(&arms(input)?, Results::Part, Setting { moves, ..first(&matcher) }, |it| {
            emit(it, &target, &matcher)
        })
    }

    fn take_first(&self, input: &mut Tokens) -> Result<TokenStream> {
        let (target, matcher) = subject(input)?;
        let clause = syntax::guarded_pattern(input)?;
        input.eat(",");
        input.finish()?;
        self.compile(&[clause], Results::Part, first(&matcher), |it| it.taking(&target, &matcher))
    }

    fn compile(
        &self,
        clauses: &[Clause],
        results: Results,
        setting: Setting,
        emit: impl FnOnce(&Emitter) -> TokenStream,
    ) -> Result<TokenStream> {
        if let Some(request) =
            self.request(clauses.iter().flat_map(|it| functions::calls(&it.pattern)))
        {
            return Ok(request);
        }
        let plans = self.plans(clauses, results, setting)?;
        Ok(emit(&Emitter::new(&self.krate, plans, setting.moves)))
    }

    fn plans(
        &self,
        clauses: &[Clause],
        results: Results,
        setting: Setting,
    ) -> Result<Vec<plan::Plan>> {
        let (mut plans, mut errors) = (Vec::new(), Vec::new());
        for (number, clause) in clauses.iter().enumerate() {
            match check::clause(clause, &self.functions, results)
                .and_then(|it| plan::clause(it, setting, number))
            {
                Ok(plan) => plans.push(plan),
                Err(error) => errors.push(error),
            }
        }
        check::combined(errors).map_or(Ok(plans), Err)
    }

    /// A call that asks the first unknown function among `paths` for its definition.
    fn request(&self, mut paths: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
        let path = paths.find(|path| !self.functions.knows(path))?;
        let Invocation { whole, krate, .. } = self;
        Some(quote!(#path! { @egison { #krate::__private::expand } #whole { #path } }))
    }

    fn pattern_fn(&self, input: &mut Tokens) -> Result<TokenStream> {
        let mut definitions = Vec::new();
        while !input.is_empty() {
            definitions.push(Definition::parse(input)?);
        }
        let is_outside = |path: &TokenStream| !definitions.iter().any(|it| it.is_named(path));
        if let Some(request) =
            self.request(definitions.iter().flat_map(Definition::calls).filter(is_outside))
        {
            return Ok(request);
        }
        let mut bundler = Bundler::new(&definitions, &self.functions, check::function);
        let export = |(index, it): (usize, &Definition)| it.export(bundler.bundle(index));
        let macros: TokenStream = definitions.iter().enumerate().map(export).collect();
        let errors = check::combined(bundler.errors).map(Error::into_compile_error);
        Ok(quote!(#macros #errors))
    }
}

/// The setting in a macro that takes a first result under `matcher`.
fn first(matcher: &Code) -> Setting {
    Setting { moves: false, wants_first: true, is_ordered: plan::is_spelled_ordered(matcher) }
}

/// `target, matcher,`
fn subject(input: &mut Tokens) -> Result<(Code, Code)> {
    let mut argument = |what: &str| {
        let code = Code::until(input, &[","]).map_err(|_| input.expected(what))?;
        input.eat(",").ok_or_else(|| input.expected("`target, matcher, pattern`")).map(|_| code)
    };
    Ok((argument("a target")?, argument("a matcher")?))
}

/// `{ pattern => result, … }`, to the end.
fn arms(input: &mut Tokens) -> Result<Vec<Clause>> {
    let arms = input.expect_group(Delimiter::Brace, "the arms in `{ … }`")?;
    input.eat(",");
    input.finish()?;
    let clauses = input.within(&arms, syntax::clause_list)?;
    if clauses[0].body.is_none() {
        return Err(Error::new(arms.span_close(), "expected `=>` and the arm's result"));
    }
    Ok(clauses)
}

/// The names after `$`, each once.
fn binders(tokens: TokenStream) -> Vec<TokenTree> {
    let (input, mut names) = (Tokens::new(tokens, Span::call_site()), Vec::new());
    for (at, token) in (0..).map_while(|at| Some((at, input.peek(at)?))) {
        match token {
            TokenTree::Group(group) => names.extend(binders(group.stream())),
            TokenTree::Ident(_) if at > 0 && input.has_at(at - 1, "$") => names.push(token.clone()),
            _ => {}
        }
    }
    names.sort_by_key(TokenTree::to_string);
    names.dedup_by_key(|name| name.to_string());
    names
}
