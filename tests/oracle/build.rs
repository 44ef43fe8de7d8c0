//! Writes the generated patterns as Rust, for the real macro to compile.

#![allow(dead_code)]

#[path = "src/generate.rs"]
mod generate;
#[path = "src/language.rs"]
mod language;
#[path = "src/render.rs"]
mod render;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

fn main() -> std::io::Result<()> {
    let (first_seed, count) = (setting("ORACLE_SEED", 0), setting("ORACLE_PATTERNS", 500));
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("set by cargo"));
    // Two test programs compile side by side.
    for (parity, name) in [(0, "even.rs"), (1, "odd.rs")] {
        let seeds = (first_seed..first_seed + count).filter(|seed| seed % 2 == parity);
        let cases: String = seeds.map(|seed| render::case(seed, &generate::case(seed))).collect();
        std::fs::write(out.join(name), format!("cases! {{\n{cases}}}\n"))?;
    }
    Ok(())
}
