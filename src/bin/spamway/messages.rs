//! Everything that goes to standard error.

use std::fmt::Display;
use std::io::Write;

use annotate_snippets::renderer::AnsiColor;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use spamway::{Error, Note, NoteKind};

pub fn note(text: impl Display) {
    labelled("note", AnsiColor::BrightCyan, text);
}

pub fn notes(texts: Vec<String>) {
    for text in texts {
        note(text);
    }
}

pub fn phase(summary: &str) {
    labelled("phase", AnsiColor::BrightGreen, summary);
}

/// The notes that are no warnings. The changes, with any `more`, share one line so that the notes are few.
pub fn changes(all: &[Note], more: Vec<String>) {
    let of_kind = |kind| all.iter().filter(move |note| note.kind() == kind).map(Note::to_string);
    notes(of_kind(NoteKind::Settings).collect());

    let changes: Vec<_> = of_kind(NoteKind::Change).chain(more).collect();
    if !changes.is_empty() {
        note(changes.join("; "));
    }
    for text in of_kind(NoteKind::Assumption).chain(of_kind(NoteKind::Kept)) {
        note(text);
    }
}

pub fn warnings(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        labelled("warning", AnsiColor::Yellow, warning);
    }
}

pub fn error(text: impl Display) {
    labelled("error", AnsiColor::BrightRed, text);
}

pub fn help(text: impl Display) {
    labelled("help", AnsiColor::BrightCyan, text);
}

/// Shows the line at fault with the place marked, where the error has one.
pub fn library_error(failure: &Error) {
    let Some(place) = failure.place() else {
        error(failure);
        if let Some(text) = failure.help() {
            help(text);
        }
        return;
    };

    let snippet = Snippet::source(place.excerpt())
        .line_start(place.line())
        .annotation(AnnotationKind::Primary.span(place.marked()));
    let report = Group::with_title(Level::ERROR.primary_title(failure.to_string()))
        .element(snippet)
        .elements(failure.help().map(|help| Level::HELP.message(help)));
    print(Renderer::styled().render(&[report]));
}

fn labelled(label: &str, colour: AnsiColor, text: impl Display) {
    let style = colour.on_default().bold();
    print(format_args!("{style}{label}{style:#}: {text}"));
}

pub fn print(text: impl Display) {
    // If standard error is closed there is nobody to tell.
    let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}
