//! Joins a JSON document's open orders with its customers, straight on `serde_json::Value`.
//!
//! Usage: `json_query [file.json]`, with a file shaped like `data/shop.json`.

#[path = "common/text_file.rs"]
mod text_file;

use std::process::ExitCode;

use egison::prelude::*;
use serde_json::Value;

const SAMPLE: &str = include_str!("data/shop.json");

pattern_fn! {
    object(entries) = Value::Object(~entries as Map(Eql));
    id() = ?Value::is_u64;
    any_item(item) = Value::Array(~item : _ as Multiset(Eql));
    customer(id, name) = any_item!(object!([("id", ~id), ("name", Value::String(~name)), ..]));
    open_order(customer, item) =
        any_item!(object!([("status", "open"), ("customer", ~customer), ("item", Value::String(~item)), ..]));
}

fn report(text: &str) -> Result<Vec<String>, String> {
    let shop: Value = serde_json::from_str(text).map_err(|error| format!("not JSON: {error}"))?;
    view!(&shop, Eql, object!([("orders", $orders & Value::Array(_)), ("customers", $customers & Value::Array(_)), ..]), else {
        return Err(r#"expected an object with the arrays "orders" and "customers""#.into());
    });
    // A join passes over what does not fit it, so a record of the wrong shape would go unseen.
    let misfit = match_first(
        (orders, customers),
        Eql,
        mc!(
            (any_item!($it & !object!([("status", "open" | "shipped"), ("customer", id!()), ("item", Value::String(_)), ..])), _)
                => format!(r#"an order needs a whole number "customer", a string "item", and "status" open or shipped: {it}"#),
            (_, any_item!($it & !object!([("id", id!()), ("name", Value::String(_)), ..])))
                => format!(r#"a customer needs a whole number "id" and a string "name": {it}"#),
        ),
    );
    let lines = match_all(
        (orders, customers),
        Eql,
        mc!(
            (open_order!($id, $item), customer!(#id, $name)) => format!("{name} is waiting for a {item}"),
            (open_order!($id, $item), !customer!(#id, _)) => format!("nobody has the id {id} on the order for a {item}"),
        ),
    );
    misfit.map_or_else(|| Ok(lines.collect()), Err)
}

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).map(std::path::PathBuf::from);
    let text = path.as_ref().map_or(Ok(SAMPLE.into()), |path| text_file::read(path, true));
    match text.and_then(|text| report(&text)) {
        Ok(lines) => lines.iter().for_each(|line| println!("{line}")),
        Err(problem) => {
            eprintln!("json_query: {}: {problem}", path.unwrap_or_default().display());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
