//! How long `cargo build` takes for a program of one clause list, its dependencies being built.

use std::error::Error;
use std::path::{Path, PathBuf};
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

fn root() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile_time")
}

fn build_time(source: &str) -> Outcome<Duration> {
    build_time_at(source, 0)
}

/// The best of three debug builds, none of them incremental.
fn build_time_at(source: &str, opt_level: u8) -> Outcome<Duration> {
    let root = root();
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
        cargo.env("CARGO_PROFILE_DEV_OPT_LEVEL", opt_level.to_string());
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

/// A program of 48 rules, as patterns or as a native `match`. It prints a digest of its answers, and
/// the nanoseconds of its best round.
fn rules(is_native: bool) -> String {
    const RULES: usize = 48;
    let rule = |n: usize| {
        let (first, second) = (n % 32, (7 * n + 3 + n / 32) % 32);
        match is_native {
            true => format!("[Op{first}(a, _), Op{second}(x, b), ..] if a == x => a + b + {n},"),
            false => format!("[Op{first}($a, _), Op{second}(#a, $b), ..] => a + b + {n},"),
        }
    };
    let (head, tail) = match is_native {
        true => ("match code {", "}"),
        false => ("use egison::prelude::*; match_as!(code, List(Eql), {", "})"),
    };
    let (variants, rules) =
        (joined(32, ", ", |n| format!("Op{n}(u64, u64)")), joined(RULES, "\n", rule));
    let constructors = joined(32, ", ", |n| format!("Op{n}"));
    format!(
        "#[allow(dead_code)] enum Op {{ {variants} }} use Op::*;
        fn apply(code: &[Op]) -> u64 {{ {head} {rules} _ => 0 {tail} }}
        fn main() {{
            let (kinds, mut seed, mut code) = ([{constructors}], 1u64, Vec::new());
            for _ in 0..20_000 {{
                seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
                code.push(kinds[(seed >> 59) as usize](seed >> 40 & 1, seed >> 30 & 255));
            }}
            let (mut digest, mut best) = (0, u128::MAX);
            for _ in 0..15 {{
                let (start, mut rest) = (std::time::Instant::now(), &code[..]);
                while let [_, next @ ..] = rest {{
                    (digest, rest) = (digest + apply(rest), next);
                }}
                best = best.min(start.elapsed().as_nanos());
            }}
            println!(\"{{digest}} {{best}}\");
        }}"
    )
}

/// The time to build the rules, their digest, and the time to run them.
fn measure_rules(is_native: bool, opt_level: u8) -> Outcome<(Duration, String, f64)> {
    let built = build_time_at(&rules(is_native), opt_level)?;
    let output =
        String::from_utf8(Command::new(root().join("target/debug/probe")).output()?.stdout)?;
    let (digest, nanoseconds) = output.trim().split_once(' ').ok_or("the probe has failed")?;
    Ok((built, digest.into(), nanoseconds.parse()?))
}

fn main() -> Outcome<()> {
    for opt_level in [0, 1] {
        let (pattern, native) = (measure_rules(false, opt_level)?, measure_rules(true, opt_level)?);
        assert_eq!(pattern.1, native.1, "the answers differ");
        println!(
            "48 rules at opt-level {opt_level}: built in {:.2?}, {:.2} times a `match`; run in {:.2} ms, {:.2} times",
            pattern.0,
            pattern.0.div_duration_f64(native.0),
            pattern.2 / 1e6,
            pattern.2 / native.2
        );
    }
    if std::env::args().any(|it| it == "rules") {
        return Ok(());
    }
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
