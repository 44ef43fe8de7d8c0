//! Prints each workload's time over its baseline's. Run with no filter, it also draws the chart.
//!
//! Usage: `cargo bench -p egison-benches --bench ratios [-- filters]`

mod workloads;

use std::fmt::Write;
use std::time::{Duration, Instant};

use workloads::Workload;

const CHART: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/ratios.svg");

/// The best time of each side. They take turns, so that a busy machine slows both.
fn measure(workload: &Workload) -> (Duration, Duration) {
    workload.check_answers();
    let (start, mut rounds) = (Instant::now(), 0);
    let (mut pattern, mut baseline) = (Duration::MAX, Duration::MAX);
    while rounds < 15 || start.elapsed() < Duration::from_secs(1) {
        pattern = pattern.min((workload.pattern)().1);
        baseline = baseline.min((workload.baseline)().1);
        rounds += 1;
    }
    (pattern, baseline)
}

fn chart(ratios: &[(&str, f64)]) -> Result<String, std::fmt::Error> {
    const LEFT: f64 = 200.0;
    const UNIT: f64 = 160.0;
    const LONGEST: f64 = 2.5;
    let height = 24 * ratios.len() + 44;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="660" height="{height}" font-family="sans-serif" font-size="13">"#
    );
    writeln!(svg, r#"<rect width="660" height="{height}" fill="white"/>"#)?;
    writeln!(svg, r#"<text x="{LEFT}" y="18">time over the baseline's; shorter is faster</text>"#)?;
    let one = LEFT + UNIT;
    writeln!(svg, r#"<line x1="{one}" x2="{one}" y1="26" y2="{}" stroke="silver"/>"#, height - 8)?;
    for (row, (name, ratio)) in ratios.iter().enumerate() {
        let (y, width) = (32 + 24 * row, (UNIT * ratio.min(LONGEST)).round());
        let (line, cut) = (y + 13, if *ratio > LONGEST { "… " } else { "" });
        writeln!(svg, r#"<text x="{}" y="{line}" text-anchor="end">{name}</text>"#, LEFT - 8.0)?;
        writeln!(
            svg,
            r#"<rect x="{LEFT}" y="{y}" width="{width}" height="17" fill="steelblue"/>"#
        )?;
        writeln!(svg, r#"<text x="{}" y="{line}">{cut}{ratio:.2}</text>"#, LEFT + width + 6.0)?;
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let filters = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with("--")));
    let mut ratios = Vec::new();
    println!("{:<28}{:>12}{:>12}{:>8}", "work", "pattern", "baseline", "ratio");
    for workload in workloads::all() {
        if filters.is_empty() || filters.iter().any(|filter| workload.name.contains(filter)) {
            let (pattern, baseline) = measure(&workload);
            let ratio = pattern.div_duration_f64(baseline);
            println!("{:<28}{pattern:>12.2?}{baseline:>12.2?}{ratio:>8.2}", workload.name);
            ratios.push((workload.name, ratio));
        }
    }
    if filters.is_empty() {
        std::fs::write(CHART, chart(&ratios)?)?;
    }
    Ok(())
}
