//! Watches a log for three failed logins and then a success by one user. It keeps only a window of time,
//! so the log may be endless.

#[path = "common/arguments.rs"]
mod arguments;

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::process::ExitCode;

use egison::prelude::*;

const HELP: &str = "Usage: event_log [FILE]

Reports each user who fails to log in three times and then gets in, all within 600 seconds.
It reads FILE, or standard input, or at a terminal a sample. Each line is one of these,
where TIME is a whole number of seconds that never decreases:

    TIME failed USER
    TIME login USER
    TIME heartbeat";

const SAMPLE: &str = include_str!("data/logins.log");
const WINDOW: u64 = 600;
const LONGEST_LINE: u64 = 4096;

enum Attempt {
    Failed(u64),
    LoggedIn(u64),
}

use Attempt::{Failed, LoggedIn};

#[derive(Default)]
pub struct Watch {
    recent: HashMap<String, Vec<Attempt>>,
    now: u64,
    swept_at: u64,
}

impl Watch {
    /// Gives an alert, if the line completes one.
    fn read(&mut self, line: &str) -> Result<Option<String>, String> {
        let words = Vec::from_iter(line.trim_start_matches('\u{feff}').split_whitespace());
        let (user, attempt) = match_as!(&words, Eql, {
            [] | ['#' : _, ..] => return Ok(None),
            [$time, "heartbeat"] => return self.advance(time).map(|_| None),
            [$time, "failed", $user] => (*user, Failed(self.advance(time)?)),
            [$time, "login", $user] => (*user, LoggedIn(self.advance(time)?)),
            _ => return Err("expected `TIME failed USER`, `TIME login USER` or `TIME heartbeat`".into()),
        });
        let attempts = self.recent.entry(user.into()).or_default();
        attempts.push(attempt);
        attempts.drain(..attempts.len().saturating_sub(4));
        Ok(match_first(
            &attempts[..],
            List(Eql),
            mc!(
                [Failed($a), Failed($b), Failed($c), LoggedIn($at)] if at - a <= WINDOW
                    => format!("{user} failed at {:?} and got in at {at}", [a, b, c])
            ),
        ))
    }

    /// Sets the clock, and now and then forgets the users who have no recent failure.
    fn advance(&mut self, time: &str) -> Result<u64, String> {
        let now = time.parse().map_err(|_| format!("`{time}` is not a whole number of seconds"))?;
        if now < self.now {
            return Err(format!("the time goes back from {} to {now}", self.now));
        }
        if now - self.swept_at > WINDOW {
            self.recent
                .retain(|_, it| is_match!(it, List(Eql), [.., Failed($at)] if now - at <= WINDOW));
            self.swept_at = now;
        }
        self.now = now;
        Ok(now)
    }
}

/// Writes each alert as soon as its line is read, and tells `complain` of each bad line.
pub fn watch(
    mut log: impl BufRead,
    mut alerts: impl Write,
    mut complain: impl FnMut(u64, String),
) -> io::Result<()> {
    let (mut watch, mut line) = (Watch::default(), Vec::new());
    for number in 1.. {
        line.clear();
        if log.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let outcome = match str::from_utf8(&line) {
            _ if line.contains(&0) => {
                return Err(io::Error::other("not UTF-8 text; save the log as UTF-8"));
            }
            _ if line.len() as u64 == LONGEST_LINE && !line.ends_with(b"\n") => {
                log.skip_until(b'\n')?;
                Err(format!("longer than {LONGEST_LINE} bytes"))
            }
            Ok(text) if text.trim_end().contains('\r') => {
                Err("lines must end in LF or CR LF, not CR alone".into())
            }
            Ok(text) => watch.read(text),
            Err(_) => Err("not UTF-8; save the log as UTF-8".into()),
        };
        match outcome {
            Ok(None) => {}
            Ok(Some(alert)) => writeln!(alerts, "{alert}")?,
            Err(problem) => complain(number, problem),
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let path = arguments::one_or_help(HELP);
    let log: io::Result<Box<dyn Read>> = match &path {
        Some(path) if path != "-" => std::fs::File::open(path).map(|file| Box::new(file) as _),
        None if io::stdin().is_terminal() => Ok(Box::new(SAMPLE.as_bytes())),
        _ => Ok(Box::new(io::stdin())),
    };
    let (name, mut code) = (path.unwrap_or("-".into()), ExitCode::SUCCESS);
    let mut complain = |problem: String| {
        eprintln!("event_log: {}: {problem}", name.display());
        code = ExitCode::FAILURE;
    };
    let on_line = |number: u64, problem: String| complain(format!("line {number}: {problem}"));
    match log.and_then(|log| watch(BufReader::new(log), io::stdout(), on_line)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => complain(error.to_string()),
        _ => {}
    }
    code
}
