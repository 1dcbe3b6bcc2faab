//! `spamway judge --write`: the tests as the data of an ICPC problem package.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use spamway::ContestTest;

use crate::{Answer, Failure, Result, messages};

/// Writes nothing if any of the files is there already.
pub fn write_tests(tests: &[ContestTest], folder: &Path) -> Result<Answer> {
    let files_of = |test: &ContestTest| {
        [("in", test.input()), ("ans", format!("{}\n", test.answer()))]
            .map(|(end, text)| (folder.join(test.name()).with_extension(end), text))
    };
    let files: Vec<_> = tests.iter().flat_map(files_of).collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::WrongCall(format!(
            "refusing to overwrite {path:?}; choose another folder"
        )));
    }

    for (path, text) in files {
        let written = fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| File::create_new(&path)?.write_all(text.as_bytes()));
        written.map_err(|cause| Failure::Output { path: Some(path), cause })?;
    }
    messages::print(format_args!("Wrote {} tests and their answers to {folder:?}.", tests.len()));
    Ok(Answer::Yes)
}
