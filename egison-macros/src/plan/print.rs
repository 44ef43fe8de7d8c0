//! A plan as text, for snapshot tests and `EGISON_PRINT_PLANS`.

use std::fmt::{self, Display, Formatter};

use super::{Op, OpKind, Plan, Shape, Slot, Step, Term, UserExpr};

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        block(f, &self.steps, 0)?;
        let results = self.results.iter().map(|it| format!("{} = {}", it.name, it.slot));
        writeln!(f, "yield [{}]", list(results))
    }
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(", ")
}

fn block(f: &mut Formatter<'_>, steps: &[Step], depth: usize) -> fmt::Result {
    let indent = "  ".repeat(depth);
    for step in steps {
        if let Step::Op(Op { kind: OpKind::Abandonable(_), .. }) = step {
            continue;
        }
        let (first, others) = match step {
            Step::Op(op) => (op.to_string(), ""),
            Step::Choose(choice) => {
                let opening = &choice.candidates;
                let mut line = format!("for {} in {opening}", list(choice.writes()));
                if let Some(seek) = &choice.seek {
                    line += &format!(" seek {:?} {}", seek.form, seek.value);
                }
                if let Some(index) = &choice.index {
                    line += &format!(" index by {}", list(&index.compared));
                }
                (if choice.is_unrolled { line + " unrolled" } else { line }, "")
            }
            Step::Or(_) => ("either".into(), "or"),
            Step::Not(_) => ("unless".into(), ""),
            Step::Repeat(control, _) => (format!("repeat {control}"), ""),
            Step::Cut(..) => ("stop retrying".into(), "if this fails"),
            Step::Remember(state) => (format!("remember failures at {}", state.arrival), ""),
            Step::Next(..) => ("...".into(), ""),
        };
        writeln!(f, "{indent}{first}")?;
        for (position, inner) in step.blocks().into_iter().enumerate() {
            if position > 0 {
                writeln!(f, "{indent}{others}")?;
            }
            block(f, inner, depth + 1)?;
        }
    }
    Ok(())
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            OpKind::Let(shape, term) | OpKind::Check(shape, term) => write!(f, "{shape} = {term}"),
            OpKind::Test(term) => write!(f, "test {term}"),
            OpKind::Unwrap(shape, term) => write!(f, "Some({shape}) = {term}"),
            OpKind::Destructure { head, view, fields, .. } => {
                let field = |it: &Option<[Slot; 2]>| {
                    it.map_or("_".into(), |it| Shape::tuple(it).to_string())
                };
                write!(f, "{}({}) = {view}", head.last_segment, list(fields.iter().map(field)))
            }
            OpKind::Every(counter, ops) => write!(f, "for all of {counter}: {}", list(ops)),
            OpKind::Jumping(to, op) => write!(f, "{op}, or jump back before choice {to}"),
            OpKind::Abandonable(number) => write!(f, "choice {number}"),
            OpKind::Needed(to) => write!(f, "if that has no result, jump back before choice {to}"),
            OpKind::Ends { part, holds } => {
                write!(f, "if that fails and {holds}, no {part} follows")
            }
            OpKind::Sketch(ops) => write!(f, "types only: {}", list(ops)),
        }
    }
}

impl Display for Slot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Slot::Variable(id) | Slot::Indexed(id) => write!(f, "v{id}"),
            Slot::Root(part) => f.write_str(["matcher", "target", "view", "given"][*part]),
            Slot::Temporary(id) => write!(f, "t{id}"),
        }
    }
}

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Slot(slot) => slot.fmt(f),
            Shape::Gap => f.write_str(".."),
            Shape::Tuple(parts) => write!(f, "({})", list(parts)),
        }
    }
}

impl Display for UserExpr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.code.tokens)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Take(slot) | Term::Borrow(slot) => slot.fmt(f),
            Term::Call(path, to) if path == "jump_if" => write!(f, "{} if {}", to[1], to[0]),
            Term::Call(path, arguments) if path == "report" => arguments[1].fmt(f),
            Term::Call(path, arguments) if path == "report_operand" => arguments[0].fmt(f),
            Term::Call(path, arguments) => {
                let name = path.split("::").filter(|segment| !segment.starts_with('<')).last();
                let arguments = arguments.iter().filter(|it| !matches!(it, Term::Way));
                write!(
                    f,
                    "{}({})",
                    name.unwrap_or(path).trim_end_matches("_collection"),
                    list(arguments)
                )
            }
            Term::Constant(name) => f.write_str(name),
            Term::Probe(question, subjects) => write!(f, "{question}?({})", list(subjects)),
            Term::TakingApart(question, atom) => write!(f, "{question}?{atom}"),
            Term::Fitting(types, _) => write!(f, "Fitting?({types})"),

            Term::Method(name, arguments) => write!(f, "{name}({})", list(arguments)),
            Term::Tuple(parts) => write!(f, "({})", list(parts)),
            Term::Field(whole, index) => write!(f, "{whole}.{index}"),
            Term::Reference(inner)
            | Term::Deref(inner)
            | Term::Pointee(inner)
            | Term::At(_, inner) => inner.fmt(f),
            Term::Not(inner) => write!(f, "!{inner}"),
            Term::Equal(sides) => write!(f, "{} == {}", sides[0], sides[1]),
            Term::Array(parts) => write!(f, "[{}]", list(parts)),
            Term::Any(parts) if parts.len() == 1 => parts[0].fmt(f),
            Term::Any(parts) => write!(f, "any({})", list(parts)),
            Term::All(parts) => write!(f, "all({})", list(parts)),
            Term::Passing(ops, _) => write!(f, "{{ {} }}", list(ops)),
            Term::Bool(holds) => holds.fmt(f),
            Term::Stack(number) => write!(f, "stack {number}"),
            Term::Key => f.write_str("key"),
            Term::Way => f.write_str("0"),
            Term::Number(number) => number.fmt(f),
            Term::Size(min, None) => write!(f, "{min}.."),
            Term::Size(min, Some(max)) => write!(f, "{min}..={max}"),
            Term::Trace => f.write_str("trace"),
            Term::Name(name) | Term::Text(name) => write!(f, "{name:?}"),
            Term::Mode => f.write_str("mode"),
            Term::Function(body) => write!(f, "|candidate| {body}"),
            Term::Given(parts) | Term::Borrowing(parts) => {
                write!(f, "{} where sought = {}", parts[1], parts[0])
            }
            Term::OrElse(parts) => write!(f, "{} or else {}", parts[0], parts[1]),
            Term::Candidate => f.write_str("candidate"),
            Term::Sought => f.write_str("sought"),
            Term::Compared(expr, Some(cell)) => write!(f, "once({cell}, {expr})"),
            Term::Compared(expr, None)
            | Term::Owned(expr)
            | Term::Written(expr)
            | Term::Read(expr, _) => expr.fmt(f),
            Term::CallsDeref(place) => write!(f, "calls_deref({place})"),
            Term::Chain(chain, _) => chain.fmt(f),
            Term::Predicate(holds, target) | Term::Applied(holds, target) => {
                write!(f, "{holds}({target})")
            }
        }
    }
}
