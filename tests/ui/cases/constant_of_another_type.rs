use egison::prelude::*;

const GET: &str = "GET";

fn main() {
    is_match!(&"GET".to_string(), Eql, GET);
}
