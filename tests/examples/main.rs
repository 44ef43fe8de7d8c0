//! Runs each example as a user would.

mod event_log;
mod peephole;
mod resolution;
mod sat;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Builds the examples as `selection` says, and gives the folder that they are in.
fn build(selection: &[&str], profile_folder: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet"]).args(selection).current_dir(root);
    assert!(cargo.status().unwrap().success());
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("..").join(profile_folder).join("examples")
}

/// What it prints, or what it says on failing.
fn run(example: &str, arguments: &[&str]) -> Result<String, String> {
    run_program(&program(example), arguments)
}

fn program(example: &str) -> PathBuf {
    // These are the builds that the test command has just made.
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        build(&["--profile", "test", "--workspace", "--all-features", "--examples"], "debug")
    });
    FOLDER.join(example)
}

fn run_program(program: &Path, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(program).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_string();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

fn run_on(example: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("{example}-{:?}", std::thread::current().id()));
    std::fs::write(&path, contents).unwrap();
    let path = path.to_str().unwrap();
    run(example, &[path]).map_err(|message| message.replace(&format!("{example}: {path}: "), ""))
}

#[track_caller]
fn assert_prints(example: &str, arguments: &[&str], lines: &[&str]) {
    assert_eq!(run(example, arguments).unwrap().lines().collect::<Vec<_>>(), lines);
}

#[test]
#[ignore = "builds the library in release"]
fn poker_counts_all_hands() {
    let optimised = build(&["--release", "--example", "poker"], "release");
    let table = run_program(&optimised.join("poker"), &[]).unwrap();
    let counts: Vec<u32> = table.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert_eq!(counts, [40, 624, 3744, 5108, 10200, 54912, 123552, 1098240, 1302540]);
}

#[test]
fn poker_names_a_hand_or_its_fault() {
    let name = |hand: &str| run("poker", &Vec::from_iter(hand.split(' ')));
    assert_eq!(name("AS 10H td 2♣ 2S").unwrap(), "two pair");
    assert_eq!(name("AS KS QS JS 10S").unwrap(), "straight flush");
    assert_eq!(name("AS 2H 3S 4S 5S").unwrap(), "straight");
    assert_eq!(name("QS KH AS 2S 3S").unwrap(), "nothing");
    for pasted in
        ["AS, AH,AD 2C 2S\r", "A♤ A♡ A♢ 2♧ 2♤", "A♠\u{fe0f}A♥\u{fe0f}A♦\u{fe0f} 2♣\u{fe0f}2♠"]
    {
        assert_eq!(run("poker", &[pasted]).unwrap(), "full house");
    }
    assert_eq!(
        name("AS 2S 3S 4S 14S").unwrap_err(),
        "poker: `14S` must begin with a rank: A, 2 to 10, J, Q or K"
    );
    assert_eq!(name("AS 2S 3S 4S 5X").unwrap_err(), "poker: `5X` must end in a suit: S, H, D or C");
    assert_eq!(name("AS 2S 3S 4S 1s").unwrap_err(), "poker: `AS` is in the hand twice");
    assert!(name("AS").unwrap_err().contains("five cards"));
}

#[test]
fn queens() {
    assert_prints(
        "queens",
        &["4"],
        &[". Q . .", ". . . Q", "Q . . .", ". . Q .", "solutions for n = 4: 2"],
    );
    assert_prints("queens", &["3"], &["solutions for n = 3: 0"]);
    assert!(run("queens", &[]).unwrap().ends_with("n = 8: 92"));
    assert!(run("queens", &["10"]).unwrap().ends_with("n = 10: 724"));
    assert!(run("queens", &["-1"]).unwrap_err().contains("board's size"));
}

#[test]
fn primes() {
    assert_prints(
        "primes",
        &[],
        &[
            "twins: [(3, 5), (5, 7), (11, 13), (17, 19), (29, 31), (41, 43)]",
            "triplets: [(5, 7, 11), (7, 11, 13), (11, 13, 17), (13, 17, 19)]",
            "six apart: [(5, 11), (7, 13), (11, 17), (13, 19), (17, 23)]",
            "six apart, seeking: [(5, 11), (7, 13), (11, 17), (13, 19), (17, 23)]",
        ],
    );
}

#[test]
fn trees_and_graphs() {
    assert_prints(
        "categories",
        &[],
        &[
            "Programming language > Pattern-matching-oriented",
            "Programming language > Functional language > Dynamically typed",
        ],
    );
    assert_prints(
        "graphs",
        &[],
        &[
            "from 1 to 2: [1, 4, 3, 2]",
            "cheapest of 120 tours, 1390 yen: Tokyo > Kitasenju > Kinshicho > Shibuya > Mitaka > Shinjuku > Tokyo",
        ],
    );
}

#[test]
fn mahjong_and_jokers() {
    assert_prints(
        "mahjong",
        &[],
        &[
            "11123m456p789s555z: four groups and a pair",
            "1199m2288p3377s11z: seven pairs",
            "123m456p789s12344z: not a winning hand",
        ],
    );
    assert_eq!(run("mahjong", &["128z"]).unwrap_err(), "mahjong: there is no tile `8z`");
    let hands = run("jokers", &[]).unwrap();
    let names: Vec<&str> = hands.lines().filter_map(|line| line.split(": ").last()).collect();
    assert_eq!(names, ["straight flush", "full house", "five of a kind", "one pair"]);
}

#[test]
fn simplifier() {
    assert_prints(
        "simplify",
        &[],
        &[
            "(x*y + 3 + -y*x) = 3",
            "(x + 2*x + y + x*4) = (7*x + y)",
            "(a*x + 1 + x*b) = ((a + b)*x + 1)",
        ],
    );
}

#[test]
fn json_query() {
    let report = [
        "José is waiting for a lamp",
        "Ann is waiting for a chair",
        "nobody has the id 9 on the order for a rug",
    ];
    assert_prints("json_query", &[], &report);
    let sample = include_str!("../../examples/data/shop.json");
    let utf16: Vec<u8> =
        format!("\u{feff}{sample}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(run_on("json_query", utf16).unwrap(), report.join("\n"));
    assert!(run_on("json_query", "{\n\"orders\": [,").unwrap_err().contains("at line 2"));
    assert!(run_on("json_query", "[]").unwrap_err().starts_with("expected an object"));
    assert!(
        run_on("json_query", sample.replace("\"item\": \"rug\",", ""))
            .unwrap_err()
            .starts_with("an order needs")
    );
    assert_eq!(run_on("json_query", sample.replace(": 2,", ": 2.0,")).unwrap(), report.join("\n"));
    assert_eq!(
        run_on("json_query", sample.replace("\"id\": 1,", "\"id\": 1e0,")).unwrap(),
        report.join("\n")
    );
    for (good, bad) in
        [(": 9,", ": 9.5,"), ("\"open\"", "\"Open\""), ("\"customer\": 2", "\"customer\": \"2\"")]
    {
        assert!(
            run_on("json_query", sample.replace(good, bad))
                .unwrap_err()
                .starts_with("an order needs")
        );
    }
    assert_eq!(
        run_on("json_query", b"{\n\"Jos\xe9\"").unwrap_err(),
        "line 2: not UTF-8; save the file as UTF-8"
    );
    assert!(
        run("json_query", &["absent.json"]).unwrap_err().starts_with("json_query: absent.json: ")
    );
}

#[test]
fn every_example_with_arguments_has_help() {
    for example in ["event_log", "json_query", "mahjong", "poker", "queens", "sat"] {
        assert!(run(example, &["--help"]).unwrap().starts_with(&format!("Usage: {example} [")));
    }
    assert!(run("sat", &["a.cnf", "b.cnf"]).unwrap_err().starts_with("expected at most one"));
}
