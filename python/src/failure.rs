//! The core's failures and notes, as values that `_errors.py` turns into exceptions and warnings.

use pyo3::PyErr;
use pyo3::exceptions::PyException;
use spamway::{Note, NoteKind};

pyo3::create_exception!(
    spamway._core,
    Failure,
    PyException,
    "Its arguments are the kind, the message, the help, the file, the line, the nodes out of reach and the notes. A panic has only the first two."
);

/// A note's text, and its kind of warning if it is one.
pub type NoteRow = (String, Option<String>);

pub fn note_rows(notes: &[Note]) -> Vec<NoteRow> {
    let row = |note: &Note| match note.kind() {
        NoteKind::Warning(kind) => (note.to_string(), Some(format!("{kind:?}"))),
        _ => (note.to_string(), None),
    };
    notes.iter().map(row).collect()
}

pub fn raise(failure: impl Into<spamway::Failure>) -> PyErr {
    let failure = failure.into();
    let error = failure.error();
    Failure::new_err((
        format!("{:?}", failure.kind()),
        error.message().to_owned(),
        error.help().map(str::to_owned),
        error.file().map(str::to_owned),
        error.place().map(|place| place.line()),
        failure.out_of_reach().to_vec(),
        note_rows(failure.notes()),
    ))
}
