//! Writes the generated patterns as Rust, for the real macro to compile.

#![allow(dead_code)]

#[path = "src/directed/mod.rs"]
mod directed;
#[path = "src/generate/mod.rs"]
mod generate;
#[path = "src/interpret/mod.rs"]
mod interpret;
#[path = "src/language.rs"]
mod language;
#[path = "src/render.rs"]
mod render;
#[path = "src/select.rs"]
mod select;
#[path = "src/shapes.rs"]
mod shapes;
#[path = "src/targets.rs"]
mod targets;

use select::Program;

fn setting(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok().map(|text| text.parse().expect("a number"))
}

fn main() -> std::io::Result<()> {
    let (first, count) = (setting("ORACLE_SEED").unwrap_or(0), setting("ORACLE_PATTERNS"));
    let seeds = count
        .map_or_else(select::covering, |count| select::sweep(first).take(count as usize).collect());
    let cases = Vec::from_iter(seeds.into_iter().map(|seed| (seed, generate::case(seed))));
    let is_long = count.is_some();
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("set by cargo"));
    for (program, name) in [(Program::Ordered, "ordered.rs"), (Program::Unordered, "unordered.rs")]
    {
        let cases: String = cases
            .iter()
            .filter(|(_, case)| Program::of(&case.shape) == program)
            .map(|(seed, case)| {
                render::case(*seed, case, is_long || select::is_also_in_place(case))
            })
            .collect();
        std::fs::write(
            out.join(name),
            format!("cases! {{\n{program:?}, is_long: {is_long};\n{cases}}}\n"),
        )?;
    }
    Ok(())
}
