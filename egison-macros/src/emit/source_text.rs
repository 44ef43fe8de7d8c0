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
            append_one(&token.to_string(), token.span(), text, end);
            continue;
        };
        let (open, close) = match group.delimiter() {
            proc_macro2::Delimiter::Parenthesis => ("(", ")"),
            proc_macro2::Delimiter::Brace => ("{", "}"),
            proc_macro2::Delimiter::Bracket => ("[", "]"),
            proc_macro2::Delimiter::None => {
                append_one(&source_text(group.stream()), group.span(), text, end);
                continue;
            }
        };
        append_one(open, group.span_open(), text, end);
        append(group.stream(), text, end);
        append_one(close, group.span_close(), text, end);
    }
}

fn append_one(token: &str, span: proc_macro2::Span, text: &mut String, end: &mut Option<Position>) {
    let span = span.unwrap();
    let position = |span: proc_macro::Span| (span.line(), span.column());
    if end.replace(position(span.end())).is_some_and(|end| end != position(span.start())) {
        text.push(' ');
    }
    text.push_str(token);
}
