use egison::prelude::*;

fn main() {
    is_match!(&["1"], List(Eql), [$s] if format!("{}", s.parse::<u8>().ok()?) == "1");
}
