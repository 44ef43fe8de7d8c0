use egison::prelude::*;

fn main() {
    match_first("A", Eql, mc!($s if let Some(t) = s.to_lowercase().strip_prefix("a") => t.len()));
}
