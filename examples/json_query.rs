//! Joins a JSON document's open orders with its customers.

#[path = "common/arguments.rs"]
mod arguments;
#[path = "common/text_file.rs"]
mod text_file;

use std::io::Write;
use std::process::ExitCode;

use egison::prelude::*;
use serde_json::Value::{self, Array, Object};

const HELP: &str = r#"Usage: json_query [FILE]

Lists who is waiting for what. Without FILE it reads a sample. FILE is JSON of this shape:

    { "customers": [{ "id": 1, "name": "Ann" }],
      "orders": [{ "customer": 1, "item": "desk", "status": "open" }] }"#;

const SAMPLE: &str = include_str!("data/shop.json");

/// `2` and `2.0` alike. A float beyond 2⁵³ may have been rounded.
fn whole(number: &Value) -> Option<u64> {
    let float = number.as_f64().filter(|it| it.fract() == 0.0 && (0.0..2f64.powi(53)).contains(it));
    number.as_u64().or(float.map(|it| it as u64))
}

fn customer(record: &Value) -> Result<(u64, &str), String> {
    match_as!(record, Eql, {
        Object([("id", ?whole -> Some($id)), ("name", Value::String($name)), ..]) => Ok((id, name)),
        _ => Err(format!(r#"a customer needs a whole number "id" and a string "name": {record}"#)),
    })
}

/// Its customer, its item and whether it is open.
fn order(record: &Value) -> Result<(u64, &str, bool), String> {
    match_as!(record, Eql, {
        Object([
            ("customer", ?whole -> Some($id)),
            ("item", Value::String($item)),
            ("status", $status @ ("open" | "shipped")),
            ..
        ]) => Ok((id, item, status == "open")),
        _ => Err(format!(
            r#"an order needs a whole number "customer", a string "item", and "status" open or shipped: {record}"#
        )),
    })
}

fn report(text: &str) -> Result<String, String> {
    let shop: Value = serde_json::from_str(text).map_err(|error| format!("not JSON: {error}"))?;
    view!(&shop, Eql, Object([("orders", Array($orders)), ("customers", Array($customers)), ..]), else {
        return Err(r#"expected an object with the arrays "orders" and "customers""#.into());
    });
    // A join passes over what does not fit it, so each record is checked first.
    let orders = orders.iter().map(order).collect::<Result<Vec<_>, String>>()?;
    let customers = customers.iter().map(customer).collect::<Result<Vec<_>, String>>()?;
    let lines = match_all(
        (&orders, &customers),
        (Multiset(Eql), Multiset(Eql)),
        mc!(
            ([($id, $item, true), ..], [(#id, $name), ..]) => format!("{name} is waiting for a {item}\n"),
            ([($id, $item, true), ..], ![(#id, _), ..]) => format!("nobody has the id {id} on the order for a {item}\n"),
        ),
    );
    Ok(lines.collect())
}

fn main() -> ExitCode {
    let path = arguments::one_or_help(HELP).map(std::path::PathBuf::from);
    let text = path.as_ref().map_or(Ok(SAMPLE.into()), |path| text_file::read(path, true));
    match text.and_then(|text| report(&text)) {
        Ok(lines) => std::io::stdout()
            .write_all(lines.as_bytes())
            .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS),
        Err(problem) => {
            eprintln!("json_query: {}: {problem}", path.unwrap_or_default().display());
            ExitCode::FAILURE
        }
    }
}
