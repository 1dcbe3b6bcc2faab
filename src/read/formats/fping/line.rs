//! One line that has the shape of a measurement.

use crate::read::values::is_figure;

/// It may be whole, damaged, or a line of a login banner.
pub(super) struct Line<'a> {
    pub sender: Option<&'a str>,
    pub target: &'a str,
    /// `fping -n -A` prints it in brackets after the target.
    pub address: Option<&'a str>,
    pub result: &'a str,
}

/// How a whole result is written. One run of fping writes all its results alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Summary,
    Replies { count: usize, are_as_fping_prints: bool },
}

impl<'a> Line<'a> {
    /// `None` for any other line, such as an error from ssh.
    pub fn parse(line: &'a str) -> Option<Line<'a>> {
        // An IPv6 address has colons too, but no colon of its own stands alone or before a space.
        let stands_alone = |&(at, _): &(usize, _)| {
            line[..at].ends_with(char::is_whitespace)
                && line[at + 1..].chars().next().is_none_or(char::is_whitespace)
        };
        let (at, _) = line.match_indices(':').find(stands_alone)?;
        let (names, result) = (line[..at].trim_end(), line[at + 1..].trim_start());
        let bracketed = names.strip_suffix(')').and_then(|names| names.rsplit_once(" ("));
        let (names, address) = match bracketed {
            Some((names, address)) => (names, Some(address)),
            None => (names, None),
        };

        let mut names = names.split_whitespace();
        let (sender, target) = match (names.next()?, names.next(), names.next()) {
            (target, None, _) => (None, target),
            (sender, Some(target), None) => {
                (Some(sender.strip_suffix(':').filter(|name| !name.is_empty())?), target)
            }
            _ => return None,
        };

        // Without `-q` there is also a line for each reply, and one for each duplicate.
        let is_notice = result.starts_with('[') || result.starts_with("duplicate");
        let is_prose = result.split_whitespace().count() > 1
            && result.split_whitespace().all(|word| word.starts_with(char::is_alphabetic))
            && !result.starts_with("xmt");
        (!is_notice && !is_prose).then_some(Line { sender, target, address, result })
    }

    /// `None` if the result is not a list of replies, and does not start as a summary does.
    pub fn form(&self) -> Option<Form> {
        if self.result.starts_with("xmt/rcv") {
            return Some(Form::Summary);
        }
        let mut count = 0;
        let mut are_as_fping_prints = true;
        for word in self.result.split_whitespace() {
            if word != "-" && !is_figure(word) {
                return None;
            }
            count += 1;
            are_as_fping_prints &= is_as_fping_prints(word);
        }
        (count > 0).then_some(Form::Replies { count, are_as_fping_prints })
    }
}

/// fping prints `-` for no reply, and a time with at least three digits or a decimal point.
pub(super) fn is_as_fping_prints(word: &str) -> bool {
    word == "-" || (is_figure(word) && (word.len() > 2 || word.contains('.')))
}
