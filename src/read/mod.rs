//! From bytes to a [`Network`], or to a user's own plan. `docs/formats.md` gives the formats.
//!
//! Each floor uses only those below it:
//!
//! | floor | holds |
//! | --- | --- |
//! | this file and `detect` | bytes → syntax → the format's reader |
//! | `held` | arrays and data frames, which cross with no text in between |
//! | `formats` | one reader for each format |
//! | `table` | rows and cells; a printer's decoration; the margins; the shape; the choice between a matrix and a list |
//! | `values` | figures, names, headings, and the choice of fields |
//! | `text` and `options` | input, decoding, chunks and digits |

mod detect;
mod formats;
pub(crate) mod held;
mod options;
mod table;
mod text;
mod values;

use detect::Syntax;
pub(crate) use formats::contest::ContestFile;
use formats::contest::{self, Listing};
pub use formats::plan::SavedPlan;
pub(crate) use formats::plan::{RecordForm, WrittenRecord};
use formats::{declared, fping, gml, json, links, matrix, networkx};
pub use options::{Format, ReadOptions};
use table::{AsContest, Layout, Table, choose, printed, within_fence};
pub use text::Input;
use text::{Document, decode, decode_opening};
use values::{Reading, Unbuilt};

use crate::model::Network;
use crate::support::{Result, check_room};

impl Network {
    /// Reads a network in any format.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind::Input), with the place at fault where there is one.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Network> {
        options.lag.max(options.latency.unwrap_or_default()).within_limit()?;
        let name = input.name.clone();
        let network = parse_input(input, options).and_then(|parsed| match parsed {
            Parsed::Contest(listing) => Ok(listing.into_network(options)),
            Parsed::Named(unbuilt) => unbuilt.build(options),
        });
        let mut network = network.map_err(|error| error.in_file(&name))?;
        network.origin_mut().name = name;
        Ok(network)
    }
}

enum Parsed {
    Contest(Listing),
    Named(Box<Unbuilt>),
}

fn parse_input(mut input: Input, options: &ReadOptions) -> Result<Parsed> {
    if let Some(opening) = input.opening()? {
        let text = decode_opening(&opening)?;
        let syntax = detect::syntax_of(&text, options.format)?;
        detect::refuse_hopeless(&text, syntax, options)?;
        if syntax == Syntax::Contest
            && let Some(listing) = contest::read_quickly(&mut input, &opening, options)?
        {
            return Ok(Parsed::Contest(listing));
        }
        if matches!(syntax, Syntax::Table | Syntax::Contest) {
            input.receive_all(options.watch())?;
            if let Some(unbuilt) = matrix::quick::read(&input, options, detect::plain_matrix) {
                return Ok(Parsed::Named(Box::new(unbuilt)));
            }
        }
    }

    let bytes = input.into_bytes(options.watch())?;
    // For a decoded copy, and what a reader keeps beside the network.
    check_room(bytes.len())?;
    let mut warnings = Vec::new();
    let text = decode(&bytes, &mut warnings)?;
    parse_text(Reading::new(&text, options, warnings))
}

fn parse_text(mut reading: Reading) -> Result<Parsed> {
    reading.text = within_fence(reading.text, &mut reading.warnings);
    let text = reading.text;
    let options = reading.options;
    let read_contest = || contest::careful::read(text, options.watch());
    let format = match detect::syntax_of(text, options.format)? {
        Syntax::Contest => {
            detect::refuse_titled_table(text, options)?;
            let listing = read_contest();
            // A size line or the tip of a triangle is a lone number, as a contest file's `n` is.
            let is_in_doubt =
                options.format.is_none() && (listing.is_err() || contest::may_have_size_line(text));
            let table = is_in_doubt.then(|| Table::best_split(text));
            match table.as_ref().and_then(|table| Some((table, detect::sure_matrix(table)?))) {
                Some((table, fit)) => read_layout(table, &Layout::Matrix(fit), &mut reading)?,
                None if is_in_doubt && contest::has_fraction(text) => {
                    let help =
                        "if this is a matrix under a line with its size, give `--from matrix`";
                    return listing.map(Parsed::Contest).map_err(|error| error.with_help(help));
                }
                None => return listing.map(Parsed::Contest),
            }
        }
        Syntax::Json => {
            let document = Document::new(text)?;
            if let Some(table) = json::read(&document, &mut reading)? {
                read_layout(&table, &choose(&table, options, || AsContest::Unlike)?, &mut reading)?;
            }
            Format::Json
        }
        Syntax::Gml => {
            gml::read(&mut reading)?;
            Format::Gml
        }
        Syntax::Fping => {
            fping::read(&mut reading)?;
            Format::Fping
        }
        Syntax::Dimacs => {
            declared::read_dimacs(&mut reading)?;
            Format::Links
        }
        Syntax::MatrixMarket => {
            declared::read_matrix_market(&mut reading)?;
            Format::Links
        }
        Syntax::Dicts => {
            networkx::read_dicts(&mut reading)?;
            Format::Links
        }
        Syntax::Table => {
            let table = printed::undecorated(text)?;
            match detect::layout_of(&table, options)? {
                Layout::Contest => return read_contest().map(Parsed::Contest),
                layout => read_layout(&table, &layout, &mut reading)?,
            }
        }
    };
    Ok(Parsed::Named(Box::new(reading.finish(format)?)))
}

fn read_layout<'a>(
    table: &Table<'a>,
    layout: &Layout<'_, 'a>,
    reading: &mut Reading,
) -> Result<Format> {
    reading.has_semicolons = table.is_split_by_semicolons();
    match layout {
        Layout::Contest => {}
        Layout::Links(fit) => links::read(table, fit, reading)?,
        Layout::Matrix(fit) => matrix::read(table, fit, reading)?,
    }
    Ok(layout.format())
}
