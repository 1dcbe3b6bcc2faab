//! The reasons for which ClusterShell refuses a `topology.conf` whose meaning is clear.

use crate::support::{Span, line_of};

pub(super) struct Objections<'a> {
    text: &'a str,
    pub messages: Vec<String>,
}

impl<'a> Objections<'a> {
    pub fn to(text: &'a str) -> Objections<'a> {
        Objections { text, messages: Vec::new() }
    }

    /// Notes `what` the line at the `span` has.
    pub fn add(&mut self, span: &Span, what: &str) {
        // Finding a line's number takes a pass over the text, and one objection is enough to act on.
        if self.messages.len() < 3 {
            self.messages.push(format!("line {} has {what}", line_of(self.text, span.start)));
        }
    }
}

pub(crate) fn describe_objections(objections: &[String]) -> String {
    format!("ClusterShell would not run this file as it is written: {}", objections.join("; "))
}
