//! How long `cargo build` takes for a program of one clause list, its dependencies being built.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

type Outcome<T> = Result<T, Box<dyn Error>>;

fn program(clauses: &str) -> String {
    format!(
        "use egison::prelude::*;
        fn main() {{
            let items: Vec<i32> = std::env::args().map(|it| it.len() as i32).collect();
            println!(\"{{:?}}\", match_first(&items, Multiset(Eql), mc!({clauses})));
        }}"
    )
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

/// The best of three debug builds, none of them incremental.
fn build_time(source: &str) -> Outcome<Duration> {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile_time");
    std::fs::create_dir_all(root.join("src"))?;
    let manifest = format!(
        "[package]\nname = 'probe'\nedition = '2024'\n[dependencies]\negison.path = '{}/..'\n[workspace]\n",
        env!("CARGO_MANIFEST_DIR")
    );
    std::fs::write(root.join("Cargo.toml"), manifest)?;
    let mut best = Duration::MAX;
    for _ in 0..3 {
        std::fs::write(root.join("src/main.rs"), source)?;
        let (start, mut cargo) = (Instant::now(), Command::new(env!("CARGO")));
        cargo.args(["build", "--quiet", "--target-dir", "target"]).env("CARGO_INCREMENTAL", "0");
        if !cargo.current_dir(&root).status()?.success() {
            return Err("the probe does not compile".into());
        }
        best = best.min(start.elapsed());
    }
    Ok(best)
}

fn doubling(name: &str, size: usize, clauses: impl Fn(usize) -> String) -> Outcome<()> {
    let (small, large) =
        (build_time(&program(&clauses(size)))?, build_time(&program(&clauses(2 * size)))?);
    let growth = large.div_duration_f64(small);
    println!("{name}, {size} to {}: {small:.2?} to {large:.2?}, {growth:.2} times", 2 * size);
    Ok(())
}

fn main() -> Outcome<()> {
    doubling("clauses", 32, |count| {
        joined(count, ", ", |n| format!("[$x, #(x + {n}), $y, _] => x + y"))
    })?;
    doubling("values in a pattern", 16, |count| {
        format!("$x : {} : _ => *x", joined(count - 1, " : ", |n| format!("#(x + {n})")))
    })?;
    doubling("variables in a pattern", 16, |count| {
        let (binders, sum) =
            (joined(count, " : ", |n| format!("$x{n}")), joined(count, " + ", |n| format!("x{n}")));
        format!("{binders} : _ => {sum}")
    })?;

    let example = include_str!("../examples/poker.rs");
    let span = |from: &str, to: &str| Some(&example[example.find(from)?..example.find(to)?]);
    let types = span("use egison", "/// The hand's place").ok_or("the example has changed")?;
    let classify =
        span("pub fn classify", "/// How many of all").ok_or("the example has changed")?;
    let main = "fn main() { println!(\"{}\", NAMES[classify(&[Card(Suit::Club, 1); 5])]); }";
    let without = build_time(&format!(
        "{types} fn classify(hand: &[Card]) -> usize {{ hand.len() }} {main}"
    ))?;
    let with = build_time(&format!("{types} {classify} {main}"))?;
    println!("the nine poker clauses add {:.2?} to {without:.2?}", with.saturating_sub(without));
    Ok(())
}
