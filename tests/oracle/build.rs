//! Writes the generated patterns as Rust, for the real macro to compile.

#![allow(dead_code)]

#[path = "src/directed.rs"]
mod directed;
#[path = "src/generate.rs"]
mod generate;
#[path = "src/language.rs"]
mod language;
#[path = "src/render.rs"]
mod render;
#[path = "src/select.rs"]
mod select;
#[path = "src/shapes.rs"]
mod shapes;

fn setting(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok().map(|text| text.parse().expect("a number"))
}

fn main() -> std::io::Result<()> {
    let first = setting("ORACLE_SEED").unwrap_or(0);
    let seeds = setting("ORACLE_PATTERNS")
        .map_or_else(select::covering, |count| (first..first + count).collect());
    let is_long = setting("ORACLE_PATTERNS").is_some();
    let render_case = |seed: u64| {
        let case = generate::case(seed);
        render::case(seed, &case, is_long || select::is_also_in_place(&case))
    };
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("set by cargo"));
    // Two test programs compile side by side.
    for (parity, name) in [(0, "even.rs"), (1, "odd.rs")] {
        let seeds = seeds.iter().skip(parity).step_by(2);
        let cases: String = seeds.map(|seed| render_case(*seed)).collect();
        std::fs::write(out.join(name), format!("cases! {{\n{cases}}}\n"))?;
    }
    Ok(())
}
