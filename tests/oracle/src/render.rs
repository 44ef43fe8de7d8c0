//! A case as Rust source.

use crate::language::{
    Case, Clause, Condition, Container, Driver, Expr, FirstTry, Kind, LETTERS, Loop, Pat, Shape,
    Stops,
};

/// `in_place` asks for a `match_as!` too.
pub fn case(seed: u64, case: &Case, in_place: bool) -> String {
    let is_under_eql = case.is_under_eql || case.shape.needs_a_route();
    let (ty, matcher) =
        (rust_type(&case.shape), matcher(if is_under_eql { &Shape::Eql } else { &case.shape }));
    let (check, option) = match case.driver {
        Driver::Searches => ("searches", in_place.to_string()),
        Driver::FindAll => ("parts", "&".into()),
        Driver::FindAllOwned => ("parts", String::new()),
    };
    let arguments = format!("{seed}, {ty}, {{ {matcher} }}, {{ {} }}, {option}", clauses(case));
    format!("seed_{seed}, SEED_{seed} = {check}!({arguments});\n")
}

pub fn clauses(case: &Case) -> String {
    // A parallel search takes other collections only under `as`.
    let rematch = (case.shape.needs_a_route() && !case.is_under_eql)
        .then(|| format!(" as {}", matcher(&case.shape)));
    list(case.clauses.iter().enumerate().map(|it| clause(it, rematch.as_deref().unwrap_or(""))))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn clause((number, clause): (usize, &Clause), rematch: &str) -> String {
    let condition = |(at, condition): (usize, &Condition)| {
        let text = match condition {
            Condition::AtMost(a, b) => format!("({}) <= ({})", expr(a), expr(b)),
            Condition::Equal(a, b) => format!("({}) == ({})", expr(a), expr(b)),
            Condition::IsOdd(a) => format!("is_odd({})", expr(a)),
            Condition::IsSampled => "is_sampled()".into(),
            Condition::IsWanted(x) => format!("*x{} == wanted()", x.id),
            Condition::NonZero(x, a) => {
                format!("let x{} @ (..=-1 | 1..) = i32::saturating_add({}, 0)", x.id, expr(a))
            }
        };
        format!(" {} {text}", if at == 0 { "if" } else { "&&" })
    };
    let guard: String = clause.guard.iter().enumerate().map(condition).collect();
    let plain = clause.plain.iter().map(|it| format!("x{}.value()", it.id));
    let indexed = clause.indexed.iter().map(|id| format!("a{id}.value()"));
    let results = list([format!("Value::Int({number})")].into_iter().chain(plain).chain(indexed));
    format!("{}{rematch}{guard} => vec![{results}]", pattern(&clause.pattern, false))
}

fn rust_type(shape: &Shape) -> String {
    match shape {
        Shape::Optional => "Option<i32>".into(),
        Shape::Pair(parts) => format!("({})", list(parts.iter().map(rust_type))),
        Shape::UnorderedPair => "(i32, i32)".into(),
        Shape::Record => "Record".into(),
        Shape::Tree => "Tree".into(),
        Shape::Card => "Card".into(),
        Shape::Byte => "u8".into(),
        Shape::Collection(_, Container::String, _) => "String".into(),
        Shape::Collection(Kind::Map, map, entry) => {
            let entry = rust_type(entry);
            format!("{map:?}<{}>", &entry[1..entry.len() - 1])
        }
        Shape::Collection(_, container, element) => {
            format!("{container:?}<{}>", rust_type(element))
        }
        _ => "i32".into(),
    }
}

fn matcher(shape: &Shape) -> String {
    match shape {
        Shape::Char | Shape::Byte | Shape::Card | Shape::Optional => "Eql".into(),
        Shape::Pair(parts) => format!("({})", list(parts.iter().map(matcher))),
        Shape::UnorderedPair => "UnorderedPair(Eql)".into(),
        Shape::Record => "RecordMatcher".into(),
        Shape::Tree => "TreeMatcher".into(),
        Shape::Collection(Kind::HashMultiset, ..) => "HashMultiset".into(),
        Shape::Collection(kind, _, element) => match (kind, &**element) {
            (Kind::Map, Shape::Pair(entry)) => format!("Map({})", matcher(&entry[1])),
            _ => format!("{kind:?}({})", matcher(element)),
        },
        _ => format!("{shape:?}"),
    }
}

fn expr(it: &Expr) -> String {
    match it {
        Expr::Int(n) => n.to_string(),
        Expr::Letter(n) => format!("{:?}", LETTERS[*n]),
        Expr::Byte(n) => format!("{n}u8"),
        Expr::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        Expr::Referent(x) => format!("*x{}", x.id),
        Expr::Card(n) => format!("card({n})"),
        Expr::Noted(inner, true) => format!("noted({})", expr(inner)),
        Expr::Noted(inner, false) => format!("({}).noted()", expr(inner)),
        Expr::Text(letters) => {
            format!("{:?}", String::from_iter(letters.iter().map(|n| LETTERS[*n])))
        }
        Expr::Variable(x) => format!("x{}", x.id),
        Expr::Plus(x, n, 0) => format!("x{} + {n}", x.id),
        Expr::Plus(x, n, 1) => format!("std::convert::identity(x{} + {n})", x.id),
        Expr::Plus(x, n, _) => format!("x{}.wrapping_add({n})", x.id),
        Expr::Total(id) => format!("a{id}.iter().sum::<i32>()"),
        Expr::AfterFirst(id) => format!("a{id}[0] + 1"),
        Expr::AfterPrevious(id) => format!("if i == 0 {{ 9 }} else {{ a{id}[i - 1] + 1 }}"),
        Expr::Weight(x) => format!("weight(&x{})", x.id),
        Expr::Index => "i as i32".into(),
        Expr::Array(items) => format!("[{}]", list(items.iter().map(expr))),
        Expr::Tuple(parts) => list(parts.iter().map(expr)),
    }
}

/// Whether the value is a pattern without `#`.
pub fn is_literal(value: &Expr) -> bool {
    matches!(value, Expr::Int(_) | Expr::Letter(_) | Expr::Text(_))
}

/// Every other `$x & p` is written `$x @ p`.
pub fn is_spelled_with_at([left, _]: &[Pat; 2]) -> bool {
    matches!(left, Pat::Bind(x) if x.id % 2 == 0)
}

fn pattern(it: &Pat, in_loop: bool) -> String {
    let one = |inner: &Pat| pattern(inner, in_loop);
    let all = |parts: &[Pat]| list(parts.iter().map(one));
    let infix = |[p, q]: &[Pat; 2], operator: &str| format!("({} {operator} {})", one(p), one(q));
    match it {
        Pat::Wild => "_".into(),
        Pat::Bind(x) => format!("$x{}", x.id),
        Pat::BindAt(id) => format!("$a{id}[{}]", if in_loop { "i" } else { "0" }),
        Pat::Value(Expr::Text(letters)) if letters[..] == [1] => expr(&Expr::Letter(1)),
        Pat::Value(value) if is_literal(value) => expr(value),
        Pat::Value(value) => format!("#({})", expr(value)),
        Pat::Range(low, high) => format!("{low}..={high}"),
        Pat::Between(ends) => format!("({})..({})", expr(&ends[0]), expr(&ends[1])),
        Pat::One => "ONE".into(),
        Pat::Successor(inner) => format!("?successor -> {}", one(inner)),
        Pat::Computed(owned, inner) => {
            format!("?{} -> {}", format!("{owned:?}").to_lowercase(), one(inner))
        }
        Pat::Below(limit) => format!("?(|n| *n < ({}))", expr(limit)),
        Pat::Nil => "[]".into(),
        Pat::Whole(inner) => format!("[({}) @ ..]", one(inner)),
        Pat::Cons(parts) => infix(parts, ":"),
        Pat::Join(parts) => infix(parts, "++"),
        Pat::Slice(items) => {
            format!("[{}]", list(items.iter().map(|it| it.as_ref().map_or("..".into(), one))))
        }
        Pat::Tuple(parts) if matches!(parts[..], [Pat::Wild, _]) => {
            format!("(.., {})", one(&parts[1]))
        }
        Pat::Tuple(parts) => format!("({})", all(parts)),
        Pat::And(parts) if is_spelled_with_at(parts) => infix(parts, "@"),
        Pat::And(parts) => infix(parts, "&"),
        Pat::Or(parts) => infix(parts, "|"),
        Pat::Not(inner) => format!("!{}", one(inner)),
        Pat::Optional(inner) => {
            inner.as_ref().map_or("None".into(), |it| format!("Some({})", one(it)))
        }
        Pat::Record(parts) => format!("Record({})", all(&parts[..])),
        Pat::Tree(parts) => format!("Tree({})", all(&parts[..])),
        Pat::Subterm(inner) => format!("**{}", one(inner)),
        Pat::Upair(parts) => format!("upair({})", all(&parts[..])),
        Pat::Twin(_, parts) => format!("twin!({})", all(&parts[..])),
        Pat::As(inner, shape) => format!("({} as {})", one(inner), matcher(shape)),
        Pat::Let(x, value, inner) => {
            format!("(let x{} = i32::saturating_add({}, 0) in {})", x.id, expr(value), one(inner))
        }
        Pat::Later(inner) => format!("later({})", one(inner)),
        Pat::Seq(stages) => format!("seq {{ {} }}", all(&stages[..])),
        Pat::Forall(stages) => format!("forall({})", all(&stages[..])),
        Pat::Aside => "@".into(),
        Pat::Next => "...".into(),
        Pat::Loop(it) => {
            let Loop { first, stops, first_try, count, repeat, end } = &**it;
            let range = match stops {
                Stops::After(count) => format!("{first}..{}", first + count),
                Stops::Anywhere => format!("{first}.."),
                Stops::Times(counts) => format!("{first}.., times = {counts:?}"),
            };
            let (count, repeat, end) = (one(count), pattern(repeat, true), one(end));
            let longest = if *first_try == FirstTry::Longest { ", longest" } else { "" };
            format!("loop (i in {range}{longest}, count = {count}) {{ {repeat} }} then {{ {end} }}")
        }
    }
}
