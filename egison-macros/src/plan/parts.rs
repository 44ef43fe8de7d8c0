//! Lowers the parts of what is no collection: tuples, structs, constructors and subterms.

use proc_macro2::{Ident, Span};

use super::atom::Atom;
use super::lower::Lowering;
use super::{Choice, OpKind, Shape, Term};
use crate::check::{Expr, Node};
use crate::syntax::{StructHead, name_of};

impl Lowering<'_> {
    /// Fresh atoms, and the shape that binds them. `gap` is where that has a `..`.
    fn fresh_atoms(&mut self, count: usize, gap: Option<usize>) -> (Vec<Atom>, Shape) {
        let atoms: Vec<Atom> =
            (0..count).map(|_| Atom::new(self.slots.fresh(), self.slots.fresh())).collect();
        let mut shapes: Vec<Shape> =
            atoms.iter().map(|atom| Shape::tuple([atom.matcher, atom.target])).collect();
        if let Some(gap) = gap {
            shapes.insert(gap, Shape::Gap);
        }
        (atoms, Shape::Tuple(shapes))
    }

    pub fn tuple_atoms(
        &mut self,
        span: Span,
        length: usize,
        gap: Option<usize>,
        atom: Atom,
    ) -> Vec<Atom> {
        let function = match gap {
            Some(_) => "tuple_of_any_length".to_string(),
            None => format!("tuple::<{length}, _, _>"),
        };
        let (mut atoms, shape) = self.fresh_atoms(length, gap);
        self.op(span, OpKind::Check(shape, atom.call(&function, atom.target, [])));
        let [given, views] = [atom.given, atom.view].map(|whole| {
            let (whole, (parts, shape)) = (whole?, self.fresh_atoms(length, gap));
            self.op(span, OpKind::Let(shape, atom.call(&function, whole, [])));
            Some(parts)
        });
        for (at, part) in atoms.iter_mut().enumerate() {
            [part.given, part.view] =
                [&given, &views].map(|parts| Some(parts.as_ref()?[at].target));
            (part.is_fitted, part.is_piece) = (atom.is_fitted, atom.is_piece && views.is_some());
        }
        atoms
    }

    /// Only the fields that are wanted get their slots.
    pub fn field_atoms(&mut self, head: StructHead, is_wanted: &[bool], atom: Atom) -> Vec<Atom> {
        let opened = [(); 2].map(|()| self.slots.fresh());
        let (atoms, _) = self.fresh_atoms(is_wanted.len(), None);
        let field = |(is_wanted, it): (&bool, &Atom)| is_wanted.then_some([it.matcher, it.target]);
        let fields = is_wanted.iter().zip(&atoms).map(field).collect();
        let (span, [view, matcher]) = (head.last_segment.span(), opened);
        let opening = match atom.view {
            Some(view) => Term::call("fields", [Term::Take(view), Term::Borrow(atom.matcher)]),
            None => atom.call("fields_of", atom.searched, []),
        };
        self.op(span, OpKind::Check(Shape::tuple([view, matcher]), opening));
        self.op(
            span,
            OpKind::Destructure { head, matcher, view: Term::Take(view), fields, way: None },
        );
        atoms.into_iter().map(|field| Atom { is_fitted: false, ..field }).collect()
    }

    pub fn anywhere(&mut self, span: Span, inner: Node, atom: Atom) {
        let choice =
            Choice::new(span, Term::call("subterms", [atom.binding()]), self.slots.fresh());
        let subterm = Atom::new(atom.matcher, self.choose(choice));
        self.parts(vec![inner], [Atom { is_fitted: false, ..subterm }]);
    }

    pub fn constructor(&mut self, name: Ident, plain: &[Expr], parts: Vec<Node>, atom: Atom) {
        let (span, item) = (name.span(), self.slots.fresh());
        let atom = self.fit(span, 0, atom);
        let question = vec![Term::Borrow(atom.matcher), Term::Name(name_of(&name))];
        self.share_only_if(span, Term::Probe("IsRepeatableConstructor", question));
        let plain = plain.iter().map(|argument| Term::Owned(self.user(argument)));
        let arguments = [Term::Take(atom.matcher), atom.view()].into_iter().chain(plain).collect();
        let candidates = Term::call("IntoIterator::into_iter", [Term::Method(name, arguments)]);
        self.choose(Choice::new(span, candidates, item));
        let (atoms, shape) = self.fresh_atoms(parts.len(), None);
        let function = format!("arguments::<{}, _>", parts.len());
        self.op(span, OpKind::Check(shape, Term::call(function, [Term::Take(item)])));
        let atoms: Vec<Atom> = atoms.into_iter().map(|part| self.check_fit(span, part)).collect();
        self.parts(parts, atoms);
    }
}
