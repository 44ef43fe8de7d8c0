//! The variables that a format string captures.

/// The names in `{name}`, `{name:?}` and `{:name$}`, given the string's value.
pub fn captures(mut text: &str) -> Vec<&str> {
    let separates = |c: char| !c.is_alphanumeric() && c != '_';
    let mut names = Vec::new();
    while let Some((_, rest)) = text.split_once('{') {
        if let Some(after_escape) = rest.strip_prefix('{') {
            text = after_escape;
            continue;
        }
        let (argument, rest) = rest.split_at(rest.find([':', '}']).unwrap_or(0));
        let (format, rest) = without_fill(rest).split_once('}').unwrap_or(("", rest));
        let widths = format.rsplit('$').skip(1).filter_map(|text| text.rsplit(separates).next());
        names.extend(widths.map(|word| word.trim_start_matches('0')).chain([argument.trim()]));
        text = rest;
    }
    names.retain(|name| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_') && !name.contains(separates)
    });
    names
}

/// A fill may be any character, a brace too.
fn without_fill(format: &str) -> &str {
    let mut chars = format.chars();
    match (chars.next(), chars.next(), chars.next()) {
        (Some(':'), Some(_), Some('<' | '^' | '>')) => chars.as_str(),
        _ => format,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn captures() {
        for (text, names) in [
            ("{a} {b:?} {0} {} {c }", &["a", "b", "c"][..]),
            ("{{a}} {{{b}}} }}{{c", &["b"]),
            (r"\u{code:04x}", &["code"]),
            ("{:>0w$.p$} {x:1$}", &["p", "w", "x"]),
            ("{:}<w$} {a:{^5}{b}", &["w", "a", "b"]),
            ("{ {a", &[]),
        ] {
            assert_eq!(super::captures(text), names, "{text}");
        }
    }
}
