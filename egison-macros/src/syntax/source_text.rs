use proc_macro2::{TokenStream, TokenTree};

/// Tokens spaced as the user wrote them, on one line. `to_string` would turn `$x` into `$ x`.
pub fn source_text(tokens: TokenStream) -> String {
    if !proc_macro::is_available() {
        return tokens.to_string();
    }
    let mut text = String::new();
    append(tokens, &mut text, &mut None);
    text
}

/// A line and a column.
type Position = (usize, usize);

fn append(tokens: TokenStream, text: &mut String, end: &mut Option<Position>) {
    for token in tokens {
        let TokenTree::Group(group) = &token else {
            append_one(&token.to_string(), extent(token.span()), text, end);
            continue;
        };
        let (open, close) = match group.delimiter() {
            proc_macro2::Delimiter::Parenthesis => ("(", ")"),
            proc_macro2::Delimiter::Brace => ("{", "}"),
            proc_macro2::Delimiter::Bracket => ("[", "]"),
            proc_macro2::Delimiter::None => {
                append_one(&source_text(group.stream()), extent(group.span()), text, end);
                continue;
            }
        };
        // A group that syn has printed again has no spans of its own for its brackets.
        let [start, stop] = extent(group.span());
        append_one(open, [start, (start.0, start.1 + 1)], text, end);
        append(group.stream(), text, end);
        append_one(close, [(stop.0, stop.1.saturating_sub(1)), stop], text, end);
    }
}

fn extent(span: proc_macro2::Span) -> [Position; 2] {
    [span.unwrap().start(), span.unwrap().end()].map(|span| (span.line(), span.column()))
}

fn append_one(
    token: &str,
    [start, stop]: [Position; 2],
    text: &mut String,
    end: &mut Option<Position>,
) {
    if end.replace(stop).is_some_and(|end| end != start) {
        text.push(' ');
    }
    text.push_str(token);
}
