//! What a `topology.conf` has besides its routes: spamway's own header, and whatever the user wrote.

use std::collections::HashMap;

use super::lines::{DEFAULT_SECTION, Line, LineKind, trim};

/// Starts the comment that records a plan's settings.
pub(crate) const SETTINGS_COMMENT: &str = "# spamway settings:";

/// What follows the colon, if the line is that comment. A hand may have changed its case or its spaces.
pub(crate) fn settings_in(line: &str) -> Option<&str> {
    let (label, options) = line.trim_start().strip_prefix(['#', ';'])?.split_once(':')?;
    let words = label.trim_start_matches('#').split_whitespace().map(str::to_lowercase);
    words.eq(["spamway", "settings"]).then_some(options)
}

/// The lines of a file that are the user's, by where they stand. Blank lines count too, so that a file
/// that is written again keeps its bytes.
#[derive(Clone, Debug, Default)]
pub(crate) struct UserText {
    pub above_header: Vec<String>,
    /// Comments and other sections between spamway's header and `[routes]`.
    pub above_routes: Vec<String>,
    /// Whatever follows `[routes]` on its line.
    pub beside_heading: String,
    pub of_routes: Vec<RouteComment>,
    /// Comments and other sections below the last route.
    pub below_routes: Vec<String>,
    /// Whether the lines end as they do on Windows.
    pub has_crlf: bool,
}

/// The lines just above one route.
#[derive(Clone, Debug)]
pub(crate) struct RouteComment {
    /// The hosts before the route's colon.
    pub pool: Vec<String>,
    pub lines: Vec<String>,
}

impl UserText {
    /// The routes are in the section `routes`, and `pools` has the pool of each by where its line starts.
    pub(super) fn of(lines: &[Line], routes: &str, pools: &HashMap<usize, &[String]>) -> UserText {
        let mut text = UserText::default();
        let mut has_header = false;
        let mut is_past_heading = false;
        // The user's lines since the last line that spamway writes itself, and the other sections that
        // stood among the routes.
        let mut recent = Vec::new();
        let mut other_sections = Vec::new();

        for line in lines {
            let is_among_routes =
                line.section.is_some_and(|name| [routes, DEFAULT_SECTION].contains(&name));
            let is_own = (!is_past_heading && is_own_header(line.whole))
                || settings_in(line.whole).is_some();

            match line.kind {
                _ if is_own => {
                    if !has_header && !is_past_heading {
                        text.above_header = std::mem::take(&mut recent);
                        has_header = true;
                    }
                }
                LineKind::Remark => recent.push(line.whole.to_owned()),
                // Below a route, an indented heading would continue that route.
                LineKind::Heading if !is_among_routes => recent.push(trim(line.whole).to_owned()),
                _ if !is_among_routes => recent.push(line.whole.to_owned()),
                LineKind::Heading => {
                    let beside = line.whole.rsplit(']').next().unwrap_or_default();
                    text.beside_heading.push_str(beside);
                    let place =
                        if is_past_heading { &mut other_sections } else { &mut text.above_routes };
                    place.append(&mut recent);
                    is_past_heading = true;
                }
                LineKind::Entry => {
                    if let Some(pool) = pools.get(&line.span.start).filter(|_| !recent.is_empty()) {
                        let lines = std::mem::take(&mut recent);
                        text.of_routes.push(RouteComment { pool: pool.to_vec(), lines });
                    }
                }
                LineKind::Continuation => {}
            }
        }

        text.below_routes = [other_sections, recent].concat();
        text
    }

    fn lines(&self) -> impl Iterator<Item = &String> {
        let of_routes = self.of_routes.iter().flat_map(|comment| &comment.lines);
        let above = self.above_header.iter().chain(&self.above_routes);
        above.chain([&self.beside_heading]).chain(of_routes).chain(&self.below_routes)
    }

    pub fn is_blank(&self) -> bool {
        self.lines().all(|line| line.trim().is_empty())
    }
}

/// Whether some release of spamway wrote the line in its header. A line to which the user has added a
/// word is the user's.
fn is_own_header(line: &str) -> bool {
    const OPENINGS: [&str; 3] = ["# Round time ", "# Under clush, expect about ", "# Below about "];
    #[rustfmt::skip]
    const WORDS: [&str; 42] = [
        "R", "The", "a", "after", "and", "at", "best", "bound", "depth", "fan", "figures", "found",
        "gap", "in", "is", "limits", "longer", "loss", "lower", "model", "ms", "near", "no", "ns",
        "of", "on", "out", "percentile", "possible", "s", "skip", "slower", "ssh", "standbys", "targets",
        "than", "the", "tree", "two", "with", "within", "µs",
    ];

    let line = line.trim_end();
    let head = line.strip_prefix("# Run clush on the head: `hostname -s` there must print ");
    if let Some(head) = head {
        return !head.contains(' ');
    }
    if let Some(rest) = OPENINGS.iter().find_map(|opening| line.strip_prefix(opening)) {
        let mut words = rest.split(|letter: char| !letter.is_alphabetic());
        return rest.starts_with(|first: char| first.is_ascii_digit())
            && rest.ends_with('.')
            && words.all(|word| word.is_empty() || WORDS.contains(&word));
    }
    line == "# A short host name has no dot, so rename the head below before you use this file."
}
