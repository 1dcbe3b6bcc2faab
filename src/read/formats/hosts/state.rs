//! The state of a host, as `sinfo` and its like print it.

const UP: [&str; 16] = [
    "idle",
    "alloc",
    "allocated",
    "mix",
    "mixed",
    "comp",
    "completing",
    "resv",
    "reserved",
    "plnd",
    "planned",
    "up",
    "ready",
    "free",
    "cloud",
    "running",
];
const DOWN: [&str; 22] = [
    "down",
    "drain",
    "drained",
    "draining",
    "drng",
    "fail",
    "failing",
    "failg",
    "maint",
    "inval",
    "unk",
    "unknown",
    "futr",
    "future",
    "boot",
    "offline",
    "notready",
    "notresponding",
    "powereddown",
    "poweringdown",
    "powdn",
    "stopped",
];

pub(super) fn is_heading(heading: &str) -> bool {
    ["state", "status", "statecomplete"].iter().any(|known| known.eq_ignore_ascii_case(heading))
}

/// Whether the state says that the host cannot be relied on. `None` if the word is no state.
pub(super) fn is_down(state: &str) -> Option<bool> {
    // Slurm adds `*` for a host that does not respond, and `~` or `%` for one that is powered down.
    let name = state
        .trim_end_matches(['*', '~', '%', '#', '!', '$', '@', '^', '-'])
        .to_lowercase()
        .replace('_', "");
    let has = |words: &[&str]| name.split(['+', ',']).any(|part| words.contains(&part));
    (has(&DOWN) || has(&UP)).then(|| has(&DOWN) || state.ends_with(['*', '~', '%']))
}
