//! Names with ranges, as ClusterShell writes them: `web[001-250]`, `r[1-4]n[01,05-31/2]`.
//!
//! The `nodeset` crate does not fit. It lists every index as it parses, so a vast range cannot be
//! refused first, and it would bring a command-line parser, a logger and YAML into the library.

use std::fmt::Write;

use super::lines::trim;

/// More digits than these may not fit in 64 bits.
const MOST_DIGITS: usize = 18;

/// `first-last/step`. The numbers are padded with zeros to `width` digits.
#[derive(Clone, Copy)]
struct Run {
    first: u64,
    last: u64,
    step: u64,
    width: usize,
}

impl Run {
    fn parse(text: &str) -> Result<Run, &'static str> {
        let text = trim(text);
        let (ends, step) = text.split_once('/').unwrap_or((text, "1"));
        let step = trim(step);
        // ClusterShell would count a space between a lone number and its step as padding.
        let (first, last) =
            ends.split_once('-').map_or((ends, ends), |(first, last)| (trim(first), trim(last)));

        let number = |digits| {
            number(digits).ok_or("numbers such as `1-8`, `01,05` or `2-8/2` in the brackets")
        };
        let run = Run {
            first: number(first)?,
            last: number(last)?,
            step: number(step)?,
            width: padded_width(first),
        };

        if run.first > run.last || run.step == 0 {
            return Err("a range that counts upwards");
        }
        // Slurm and ClusterShell 1.8 print ranges that outgrow their padding, such as `08-101`.
        if last.len() < run.width || (padded_width(last) > 0 && first.len() != last.len()) {
            return Err("as many digits at both ends of a padded range");
        }
        Ok(run)
    }

    fn changes_length(self) -> bool {
        self.width == 0 && self.first.max(1).ilog10() != self.last.max(1).ilog10()
    }

    fn count(self) -> u64 {
        (self.last - self.first) / self.step + 1
    }
}

pub(super) fn number(digits: &str) -> Option<u64> {
    let is_plain = digits.len() <= MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_plain { digits.parse().ok() } else { None }
}

pub(super) fn padded_width(digits: &str) -> usize {
    if digits.len() > 1 && digits.starts_with('0') { digits.len() } else { 0 }
}

/// One name with any number of ranges in it.
pub(super) struct Pattern<'a> {
    /// The text before each pair of brackets, and what is in them.
    parts: Vec<(&'a str, Vec<Run>)>,
    end: &'a str,
    /// Whether Slurm and ClusterShell read the name differently.
    pub is_ambiguous: bool,
}

impl<'a> Pattern<'a> {
    /// The error says what was expected.
    pub fn parse(mut text: &'a str) -> Result<Pattern<'a>, &'static str> {
        let mut parts = Vec::new();
        let mut is_ambiguous = false;

        while let Some((before, rest)) =
            text.split_once('[').filter(|(before, _)| !before.contains(']'))
        {
            let inside;
            (inside, text) = rest.split_once(']').ok_or("a `]` to close the range")?;
            let runs: Vec<_> = inside.split(',').map(Run::parse).collect::<Result<_, _>>()?;

            let is_digit = |character: char| character.is_ascii_digit();
            // To ClusterShell, `n1[8-10]` is `n[18-110]`.
            is_ambiguous |= before.ends_with(is_digit)
                && runs.iter().any(|run| run.step == 1 && run.changes_length());

            parts.push((before, runs));
        }

        if text.contains(']') {
            return Err("a `[` to open the range");
        }
        Ok(Pattern { parts, end: text, is_ambiguous })
    }

    /// How many names the pattern stands for. The count saturates, and does not overflow.
    pub fn count(&self) -> u64 {
        let count = |runs: &[Run]| runs.iter().map(|run| run.count()).fold(0, u64::saturating_add);
        self.parts.iter().map(|(_, runs)| count(runs)).fold(1, u64::saturating_mul)
    }

    /// Each name, with the last range counting fastest.
    pub fn names(&self) -> impl Iterator<Item = String> {
        // For each pair of brackets, the run and the number that come next.
        let mut next = Some(Vec::from_iter(self.parts.iter().map(|(_, runs)| (0, runs[0].first))));
        std::iter::from_fn(move || {
            let positions = next.as_mut()?;
            let mut name = String::new();
            for ((before, runs), &(run, number)) in self.parts.iter().zip(&*positions) {
                write!(name, "{before}{number:0width$}", width = runs[run].width).ok()?;
            }

            let has_more =
                self.parts.iter().zip(positions).rev().any(|((_, runs), (run, number))| {
                    *number += runs[*run].step;
                    let is_over = *number > runs[*run].last;
                    if is_over {
                        *run = (*run + 1) % runs.len();
                        *number = runs[*run].first;
                    }
                    !is_over || *run > 0
                });
            if !has_more {
                next = None;
            }
            Some(name + self.end)
        })
    }
}

/// Splits `text` at each separator that is not within brackets, which stays at the end of its part.
pub(crate) fn split_outside_ranges(
    text: &str,
    is_separator: impl Fn(char) -> bool,
) -> impl Iterator<Item = &str> {
    let mut is_inside = false;
    text.split_inclusive(move |character| {
        is_inside = character == '[' || (is_inside && character != ']');
        !is_inside && is_separator(character)
    })
}
