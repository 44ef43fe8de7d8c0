//! Steps as a tree of nodes.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::choice::Head;
use super::closure::{Closure, Layout, layout};
use super::statements::Statement;
use super::{local, ours, runtime};
use crate::plan::thresholds::MAX_PUSHED_NODES;
use crate::plan::{OpKind, Slots, Step, Term, liveness, root_slots};
use crate::syntax::FreeName;

/// A tree's expression.
#[derive(Clone)]
pub struct Tree {
    pub tokens: TokenStream,
    /// Whether some node in it has a per-search cache. It is then a plan template, and so must all its parts be.
    pub has_caches: bool,
}

impl Tree {
    pub fn plain(tokens: TokenStream) -> Tree {
        Tree { tokens, has_caches: false }
    }
}

/// A tree, and the variable that stands for the type of its results.
pub struct Built {
    pub node: Tree,
    pub out: Ident,
}

pub struct Builder {
    pub statements: Vec<Statement>,
    /// The closures that sum up keys. They repeat parts of a guard, whose earlier conditions may be what
    /// settles their types, and so come at the end of their clause.
    pub keys: Vec<Statement>,
    /// The condition in the `#[cfg]` of the clause being built.
    pub condition: Option<TokenStream>,
    /// `move`, or nothing.
    pub capture: TokenStream,
    pub span: Span,
    pub names: usize,
    /// How many nodes a search has passed on its way to the next one.
    depth: usize,
    /// Whether some clause has a loop.
    pub has_loop: bool,
}

/// A closure that is still taking ops.
pub struct Open {
    pub closure: Closure,
    pub input: Ident,
    pub follows: Follows,
    /// The node's number, if a backjump may pass through it.
    pub abandonable: Option<usize>,
}

/// What the ops after a step say about backjumps.
#[derive(Clone, Copy, Default)]
pub struct Marks<'p> {
    pub abandonable: Option<usize>,
    /// Where to backjump if it has no result, and whether it is all that is left of its block.
    pub if_empty: Option<(&'p Term, bool)>,
}

impl Marks<'_> {
    fn of(later: &[Step]) -> Marks<'_> {
        let mut marks = Marks::default();
        for step in later {
            let Step::Op(op) = step else { break };
            match &op.kind {
                OpKind::Abandonable(number) => marks.abandonable = Some(*number),
                OpKind::BackjumpIfEmpty(to, is_last) => marks.if_empty = Some((to, *is_last)),
                _ => {}
            }
        }
        marks
    }
}

/// The node that an open closure completes.
pub enum Follows {
    Start,
    Choice(Head),
    Node(Tree),
}

impl Builder {
    pub fn new(capture: TokenStream) -> Builder {
        Builder {
            statements: Vec::new(),
            keys: Vec::new(),
            condition: None,
            capture,
            span: Span::call_site(),
            names: 0,
            depth: 0,
            has_loop: false,
        }
    }

    fn name(&mut self, prefix: &str) -> Ident {
        self.names += 1;
        local(&format!("{prefix}{}", self.names), self.span)
    }

    pub fn runtime(&self, path: &str) -> TokenStream {
        runtime(path, self.span)
    }

    pub fn define_as(&mut self, pattern: TokenStream, value: TokenStream, captures: Vec<FreeName>) {
        let condition = self.condition.clone();
        self.statements.push(Statement { condition, pattern, value, captures });
    }

    pub fn define(&mut self, value: TokenStream, captures: Vec<FreeName>) -> Ident {
        let name = self.name("d");
        self.define_as(quote!(#name), value, captures);
        name
    }

    pub fn define_pair(&mut self, value: TokenStream, captures: Vec<FreeName>) -> (Ident, Ident) {
        let (first, second) = (self.name("f"), self.name("ty"));
        self.define_as(quote_spanned!(ours(self.span)=> (#first, #second)), value, captures);
        (first, second)
    }

    pub fn call(&self, function: &str, arguments: &[&dyn quote::ToTokens]) -> TokenStream {
        let function = self.runtime(function);
        quote_spanned!(ours(self.span)=> #function(#(#arguments),*))
    }

    /// A closure as the argument of the function that gives it its signature. The runtime's
    /// `typing/signature.rs` says why it is wrapped.
    pub fn hinted(&self, closure: &TokenStream) -> TokenStream {
        let call = self.call("closure", &[closure]);
        quote_spanned!(ours(self.span)=> !#call)
    }

    /// A struct expression costs the borrow checker far less than a call of its constructor.
    pub fn node(&self, name: &str, fields: &[&dyn quote::ToTokens]) -> TokenStream {
        let (name, indices) = (self.runtime(name), (0..fields.len()).map(syn::Index::from));
        quote_spanned!(ours(self.span)=> #name { #(#indices: #fields),* })
    }

    /// A `Then`, an `Or` or an `Enter`.
    pub fn tuple(&self, fields: &[&dyn quote::ToTokens]) -> TokenStream {
        quote_spanned!(ours(self.span)=> (#(#fields),*))
    }

    /// The tree as a plan template.
    pub fn template(&self, tree: Tree) -> TokenStream {
        let leaf = if self.has_loop { "Looping" } else { "Ready" };
        if tree.has_caches { tree.tokens } else { self.node(leaf, &[&tree.tokens]) }
    }

    /// A node around one tree, which is its first field.
    pub fn around(&self, name: &str, inner: Tree, others: &[&dyn quote::ToTokens]) -> Tree {
        Tree { tokens: self.node(name, &[&[&inner.tokens as _], others].concat()), ..inner }
    }

    /// A `Then` or an `Or`.
    fn pair(&self, trees: [Tree; 2], others: &[&dyn quote::ToTokens]) -> Tree {
        let has_caches = trees.iter().any(|tree| tree.has_caches);
        let [left, right] = trees.map(|it| if has_caches { self.template(it) } else { it.tokens });
        Tree { tokens: self.tuple(&[&[&left as _, &right as _], others].concat()), has_caches }
    }

    /// As [`Builder::sequence`], for all of a clause.
    pub fn clause(&mut self, steps: &[Step], input: Layout, ty: Ident, output: &Layout) -> Built {
        self.depth = 0;
        let built = self.sequence(steps, input, ty, output);
        self.statements.append(&mut self.keys);
        built
    }

    /// A tree that takes the HList `input`, whose type `ty` stands for, and gives `output`.
    fn sequence(&mut self, steps: &[Step], input: Layout, ty: Ident, output: &Layout) -> Built {
        let mut open = Open {
            closure: Closure::owning(input),
            input: ty,
            follows: Follows::Start,
            abandonable: None,
        };
        let mut nodes = Vec::new();
        let afters = liveness::after_each(steps, output.iter().copied().collect());
        let mut pushed = 1;
        for (at, (step, after)) in steps.iter().zip(afters).enumerate() {
            if self.depth < MAX_PUSHED_NODES {
                pushed = nodes.len() + 2;
            }
            let marks = || Marks::of(&steps[at + 1..]);
            match step {
                Step::Op(op) => open.closure.op(op, &after),
                Step::Choose(choice) => {
                    open = self.choice(open, choice, marks(), &after, &mut nodes)
                }
                _ => open = self.nested(open, step, marks(), &after, &mut nodes),
            }
        }
        let result = open.closure.pack(output, self.span, &Slots::new());
        let out = self.close(open, &result, &mut nodes);
        let pulled = nodes.split_off(pushed.min(nodes.len()));
        let first = nodes.remove(0).node;
        let mut then = |left: Built, right: Built| Built {
            node: self.pair([left.node, right.node], &[&left.out, &quote!(())]),
            out: right.out,
        };
        if let Some(Built { node, out }) = balanced(pulled, &mut then) {
            nodes.push(Built { node: self.around("Pulled", node, &[]), out });
        }
        let rest = if steps.iter().any(|step| matches!(step, Step::Choose(it) if it.is_unrolled)) {
            let unroll = |(_, later): (usize, Built), (at, choice): (usize, Built)| {
                let Built { node, out } = then(choice, later);
                (
                    at,
                    Built {
                        node: self.around(&format!("Unrolled::<{}, _>", at == 0), node, &[]),
                        out,
                    },
                )
            };
            nodes.into_iter().enumerate().rev().reduce(unroll).map(|(_, rest)| rest)
        } else {
            balanced(nodes, &mut then)
        };
        let rest = rest.map_or_else(|| Tree::plain(self.runtime("Pass")), |rest| rest.node);
        Built { node: Tree { tokens: self.tuple(&[&first.tokens, &rest.tokens]), ..rest }, out }
    }

    /// The tree of one closure, which fails unless its statements return.
    pub fn stage(&mut self, Closure { statements, captures, .. }: Closure, input: &Ident) -> Built {
        let ([env, mode], capture) =
            (["env", "mode"].map(|name| local(name, self.span)), &self.capture);
        let fail = self.call("fail", &[]);
        let closure = quote_spanned!(ours(self.span)=> #[cfg_attr(not(debug_assertions), inline(always))] #capture |#env, #mode| { #statements #fail });
        let (closure, out) =
            self.define_pair(self.call("stage", &[input, &self.hinted(&closure)]), captures);
        Built { node: Tree::plain(self.tuple(&[&closure, &self.runtime("Pass")])), out }
    }

    /// A closure that gives `output` of the root, and the type of that.
    pub fn narrowing(&mut self, root: &Ident, output: &Layout) -> (Ident, Ident) {
        let mut closure = Closure::owning(layout(&root_slots()));
        let (env, result) =
            (local("env", self.span), closure.pack(output, self.span, &Slots::new()));
        let closure = quote_spanned!(ours(self.span)=> |#env| #result);
        self.define_pair(self.call("narrow", &[root, &self.hinted(&closure)]), Vec::new())
    }

    /// Ends a closure with `result`, adds the node that it completes, and gives the result's type.
    fn close(&mut self, open: Open, result: &TokenStream, nodes: &mut Vec<Built>) -> Ident {
        let Open { closure: Closure { statements, captures, .. }, input, follows, abandonable } =
            open;
        let result = &abandonable.map_or(result.clone(), |_| self.call("proceed", &[result]));
        let [env, mode] = ["env", "mode"].map(|name| local(name, self.span));
        let (capture, passed) = (&self.capture, self.passed(result));
        let (function, parameters) = match &follows {
            Follows::Choice(Head { item, stacks: Some(stacks), .. }) => {
                ("accept_deferring", quote!(#item, #mode, #stacks))
            }
            Follows::Choice(Head { item, .. }) => ("accept", quote!(#item, #mode)),
            _ => ("stage", quote!(#mode)),
        };
        let closure = quote_spanned!(ours(self.span)=> #[cfg_attr(not(debug_assertions), inline(always))] #capture |#env, #parameters| { #statements #passed });
        let (closure, mut out) =
            self.define_pair(self.call(function, &[&input, &self.hinted(&closure)]), captures);
        let mut node = match follows {
            Follows::Start => Tree::plain(quote!(#closure)),
            Follows::Choice(head) => self.choice_node(head, &closure),
            Follows::Node(node) => self.around("Leave", node, &[&closure, &input]),
        };
        if let Some(number) = abandonable {
            node = self.around(&format!("Abandonable::<{number}, _>"), node, &[]);
            out = self.define(self.call("proceeding", &[&out]), Vec::new());
        }
        self.depth += 1;
        nodes.push(Built { node, out: out.clone() });
        out
    }

    /// As `close`, where `result` is the input of a node that may backjump to `to`.
    pub fn close_before(
        &mut self,
        open: Open,
        result: &TokenStream,
        to: Option<TokenStream>,
        nodes: &mut Vec<Built>,
    ) -> Ident {
        let Some(to) = to else { return self.close(open, result, nodes) };
        let ty = self.close(open, &self.tuple(&[result, &to]), nodes);
        self.define_pair(self.call("halves", &[&ty]), Vec::new()).0
    }

    /// Computes where a node backjumps if it has no result, before its input takes the slots away.
    pub fn destination(&self, closure: &mut Closure, marks: Marks<'_>) -> Option<TokenStream> {
        let (term, _) = marks.if_empty?;
        let (to, value) = (
            local("to", self.span),
            closure.evaluate(term, self.span, &term.reads().into_iter().collect()),
        );
        closure.statements.extend(quote_spanned!(ours(self.span)=> let #to = #value;));
        Some(quote!(#to))
    }

    pub fn with_cache(&self, node: &TokenStream, cache: &dyn quote::ToTokens) -> Tree {
        Tree { tokens: self.node("WithCache", &[node, cache]), has_caches: true }
    }

    /// The node, within one that backjumps if it has no result. `if_empty` is as in [`Marks`].
    pub fn backjumping(&self, node: Tree, if_empty: Option<bool>) -> Tree {
        if_empty.into_iter().fold(node, |node, is_last| {
            self.around(&format!("BackjumpIfEmpty::<{is_last}, _>"), node, &[])
        })
    }

    pub fn passed(&self, result: &TokenStream) -> TokenStream {
        let some = self.runtime("Some");
        self.node("Passed", &[&quote_spanned!(ours(self.span)=> #some(#result))])
    }

    /// A step that has blocks of its own.
    fn nested(
        &mut self,
        mut open: Open,
        step: &Step,
        marks: Marks<'_>,
        after: &Slots,
        nodes: &mut Vec<Built>,
    ) -> Open {
        let (before, mut output) = (liveness::before(step, after.clone()), layout(after));
        let (mut input, to) = (layout(&before), self.destination(&mut open.closure, marks));
        let result = match step {
            Step::Not(inner) => {
                input = layout(&liveness::before_block(inner, Slots::new()));
                let inner = open.closure.pack(&input, self.span, after);
                let outer = open.closure.pack(&output, self.span, &Slots::new());
                quote_spanned!(ours(self.span)=> (#inner, #outer))
            }
            Step::Memo { state, .. } => {
                let state = open.closure.evaluate(state, self.span, after);
                self.tuple(&[&state, &open.closure.pack(&output, self.span, &Slots::new())])
            }
            Step::Repeat(control, _) => {
                input.sort_by_key(|slot| slot != control);
                output.clone_from(&input);
                open.closure.pack(&input, self.span, &Slots::new())
            }
            _ => open.closure.pack(&input, self.span, &Slots::new()),
        };
        let ty = self.close_before(open, &result, to, nodes);
        let depth = self.depth;
        let Built { node, out } = match step {
            Step::Memo { is_gap, in_order_too, .. } => {
                let node = self.runtime(&format!("FailureMemo::<{is_gap}, {in_order_too}>"));
                let (_, out) = self.define_pair(self.call("halves", &[&ty]), Vec::new());
                Built { node: self.with_cache(&node, &self.call("failure_table", &[])), out }
            }
            Step::Not(inner) => {
                let (inner_ty, out) = self.define_pair(self.call("halves", &[&ty]), Vec::new());
                let inner = self.sequence(inner, input, inner_ty, &Layout::new());
                Built { node: self.around("Not", inner.node, &[]), out }
            }
            Step::Repeat(_, body) => {
                let body = self.sequence(body, input, ty.clone(), &output);
                Built {
                    node: self.around("Repeat", body.node, &[]),
                    out: self.unify(&ty, &body.out),
                }
            }
            Step::Group(steps) => self.sequence(steps, input, ty, &output),
            _ => {
                let build = |branch: &Vec<Step>| {
                    self.depth = depth;
                    self.sequence(branch, input.clone(), ty.clone(), &output)
                };
                let branches: Vec<Built> = step.blocks().iter().map(build).collect();
                self.alternatives(branches, "Branches", "unify")
            }
        };
        // Only a group hands the rest of the search on to the nodes within it.
        if !matches!(step, Step::Group(_)) {
            self.depth = depth;
        }
        let node = self.backjumping(node, marks.if_empty.map(|it| it.1));
        Open {
            closure: Closure::owning(output),
            input: out,
            follows: Follows::Node(node),
            abandonable: marks.abandonable,
        }
    }

    fn unify(&mut self, first: &Ident, second: &Ident) -> Ident {
        self.define(self.call("unify", &[first, second]), Vec::new())
    }

    /// One or more trees as a balanced `Or` of the given kind. `join` gives its result type.
    pub fn alternatives(&mut self, trees: Vec<Built>, kind: &str, join: &str) -> Built {
        let mut or = |left: Built, right: Built| Built {
            node: self.pair([left.node, right.node], &[&self.runtime(kind)]),
            out: self.define(self.call(join, &[&left.out, &right.out]), Vec::new()),
        };
        balanced(trees, &mut or).expect("the parser gives at least one")
    }
}

/// Joins neighbours so that the tree's depth, and with it rustc's work, grows slowly.
pub fn balanced<T>(mut items: Vec<T>, join: &mut impl FnMut(T, T) -> T) -> Option<T> {
    if items.len() <= 1 {
        return items.pop();
    }
    let right = items.split_off(items.len() / 2);
    let (left, right) = (balanced(items, join)?, balanced(right, join)?);
    Some(join(left, right))
}
