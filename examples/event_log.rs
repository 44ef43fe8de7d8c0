//! Finds three failed logins and then a success by one user, whatever else happens between.

use egison::prelude::*;

pub enum Event {
    Failed { user: &'static str, at: u32 },
    LoggedIn { user: &'static str, at: u32 },
    Heartbeat,
}

use Event::{Failed, Heartbeat, LoggedIn};

pattern_fn! {
    /// The next login attempt by `name`. The `!` keeps the search from passing over one.
    next_attempt(name; event, rest) =
        !(_ ++ (Failed { user: #name, .. } | LoggedIn { user: #name, .. }) : _) ++ ~event : ~rest;
}

pub fn alerts(log: &[Event]) -> Vec<String> {
    let alerts = match_all(
        log,
        List(Eql),
        mc!(
            _ ++ Failed { $user, at: $failure[0] } :
            loop (i in 1..3) { next_attempt!(user; Failed { user: #user, at: $failure[i] }, ...) }
            then { next_attempt!(user; LoggedIn { user: #user, $at }, _) }
                => format!("{user} failed at {:?} and got in at {at}", failure.to_vec())
        ),
    );
    alerts.collect()
}

fn main() {
    let log = [
        Failed { user: "ann", at: 1 },
        Failed { user: "bob", at: 2 },
        Heartbeat,
        Failed { user: "ann", at: 4 },
        LoggedIn { user: "bob", at: 5 },
        Failed { user: "bob", at: 6 },
        Failed { user: "ann", at: 7 },
        Failed { user: "bob", at: 8 },
        Heartbeat,
        LoggedIn { user: "ann", at: 10 },
        LoggedIn { user: "bob", at: 11 },
    ];
    alerts(&log).iter().for_each(|alert| println!("{alert}"));
}
