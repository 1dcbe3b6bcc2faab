//! The state of a host, as `sinfo` and its like print it.
//!
//! Slurm prints a state and a mark, as in `idle#`, or a state and its flags, as in `IDLE+DRAIN`. The
//! words here are in lower case, with no `_`, `-` or space.

#[rustfmt::skip]
const UP: &[&str] = &[
    "alloc", "allocated", "cloud", "comp", "completing", "free", "idle", "mix", "mixed", "planned",
    "plnd", "ready", "reserved", "resv", "running", "up",
];

/// These say nothing against a host. They do not show that a cell is a state, as each could as well
/// be a host's name or a place.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "active", "alive", "available", "block", "blocked", "busy", "dynamic", "dynamicfuture",
    "dynamicnorm", "healthy", "jobbusy", "jobexclusive", "npc", "ok", "online", "perfctrs",
];

#[rustfmt::skip]
const NOT_UP: &[&str] = &[
    "boot", "down", "drain", "drained", "draining", "drng", "fail", "failed", "failg", "failing",
    "futr", "future", "inval", "invalidreg", "maint", "maintenance", "notready", "notresponding",
    "offline", "powdn", "powerdown", "powereddn", "powereddown", "poweringdown", "poweringup",
    "powerup", "powringdn", "powup", "reboot", "rebootissued", "rebootrequested", "stopped", "unk",
    "unknown",
];

/// Slurm's marks for a host that does not respond (`*`), is powered down or changing its power
/// (`~`, `%`, `!`, `#`), is in maintenance (`$`), or is to reboot (`@`, `^`). Its other marks, `+` and
/// `-`, only tell of jobs.
const MARKS: [char; 8] = ['*', '~', '%', '!', '#', '$', '@', '^'];

pub(super) fn is_heading(heading: &str) -> bool {
    ["state", "status", "statecomplete"].iter().any(|known| known.eq_ignore_ascii_case(heading))
}

/// What one cell or word says of a host.
pub(super) struct State {
    /// Whether the text is surely a state.
    pub is_known: bool,
    /// Whether the text is neither empty nor known to mean that the host is up.
    pub bars_relaying: bool,
}

impl State {
    pub fn of(text: &str) -> State {
        let mut state = State { is_known: false, bars_relaying: text.contains(MARKS) };
        for part in text.split(['+', ',']) {
            let word = part.trim_end_matches(MARKS).to_lowercase().replace(['_', '-', ' '], "");
            let is_up = UP.contains(&&*word);
            let is_harmless = word.is_empty() || HARMLESS.contains(&&*word);

            state.is_known |= is_up || NOT_UP.contains(&&*word);
            state.bars_relaying |= !is_up && !is_harmless;
        }
        state
    }
}
