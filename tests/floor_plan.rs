//! The imports of the runtime and of the planner follow the tables in `docs/architecture.md`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Each folder with those that it may use, from the table that begins with `heading`.
fn table(heading: &str) -> Vec<(&'static str, Vec<&'static str>)> {
    let names = |cell: &'static str| Vec::from_iter(cell.split('`').skip(1).step_by(2));
    let lines = include_str!("../docs/architecture.md").lines();
    let rows = lines.skip_while(|line| !line.starts_with(heading)).skip(2);
    rows.map(|row| Vec::from_iter(row.split('|')))
        .take_while(|cells| cells.len() > 3)
        .map(|cells| (names(cells[1])[0], names(cells[3])))
        .collect()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

/// The lines of code under `path`, without comments and unit tests.
fn code(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return entries(path).flat_map(|entry| code(&entry)).collect();
    }
    if path.ends_with("tests.rs") || path.extension().is_none_or(|it| it != "rs") {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    lines.filter(|line| !line.trim_start().starts_with("//")).map(String::from).collect()
}

#[test]
fn a_folder_may_use_only_those_above_it() {
    for table in ["| Folder", "| Stage"].map(table) {
        assert!(table.len() > 1);
        for (row, (folder, allowed)) in table.iter().enumerate() {
            for used in allowed {
                assert!(
                    table[..row].iter().any(|(earlier, _)| earlier == used),
                    "{folder}: {used}"
                );
            }
        }
    }
}

#[test]
fn the_runtimes_imports_follow_its_table() {
    let table = BTreeMap::from_iter(table("| Folder"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../egison-core/src");
    for path in entries(&source).filter(|path| path.is_dir()) {
        let folder = path.file_name().unwrap().to_str().unwrap();
        for line in code(&path) {
            assert!(!line.contains("super::") && !line.contains("::*"), "{folder}: {line}");
            for rest in line.split("crate::").skip(1) {
                let used = rest.split([':', ';']).next().unwrap();
                assert!(used == folder || table[folder].contains(&used), "{folder}: {line}");
            }
        }
    }
}

fn planner() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../egison-macros/src/plan")
}

#[test]
fn the_planners_imports_follow_its_table() {
    let table = BTreeMap::from_iter(table("| Stage"));
    for path in entries(&planner()).filter(|path| path.is_dir()) {
        let stage = path.file_name().unwrap().to_str().unwrap();
        for line in code(&path) {
            let imports = |used: &&&str| {
                ["plan::", "super::"].iter().any(|it| line.contains(&format!("{it}{used}::")))
            };
            for used in table.keys().filter(imports) {
                assert!(*used == stage || table[stage].contains(used), "{stage}: {line}");
            }
        }
    }
}

#[test]
fn a_pass_names_no_other_and_reads_no_syntax() {
    let passes = entries(&planner().join("passes")).filter(|path| !path.ends_with("mod.rs"));
    let lines = Vec::from_iter(passes.flat_map(|path| code(&path)));
    assert!(!lines.is_empty());
    for line in lines {
        for banned in [
            "super::",
            "passes::",
            "syn::",
            "syntax::",
            ".tokens",
            ".parsed",
            ".bare()",
            "to_string",
        ] {
            assert!(!line.contains(banned), "{line}");
        }
    }
}
