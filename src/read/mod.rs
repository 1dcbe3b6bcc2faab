//! From bytes to a [`Network`], or to a user's own plan. `docs/formats.md` gives the formats.
//!
//! A guess is certain, or it is named in a warning. Each rule for guessing has one home:
//!
//! | rule | home |
//! | --- | --- |
//! | which syntax a text has | `detect`, and `foreign` for those that are not read |
//! | which layout a table has | `layouts` chooses among those that `links` and `matrix` test |
//! | which columns or keys hold what | `fields` |
//! | what a figure may look like | `figures` |

mod detect;
mod formats;
mod options;
mod table;
mod text;
mod values;

use detect::Syntax;
pub(crate) use formats::contest::ContestFile;
use formats::contest::{self, Listing};
use formats::matrix::{self, MatrixLayout};
use formats::{declared, fping, gml, json, networkx};
pub use options::{Format, ReadOptions};
use table::{Table, markdown};
use text::decode;
pub use text::input::Input;
use values::reading::{Reading, Unbuilt};

use crate::model::network::Network;
use crate::support::error::Error;
use crate::support::memory::check_room;
use crate::support::warning::Warning;
use crate::support::watch::Watch;

impl Network {
    /// Reads a network in any format.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind::Input), with the place at fault where there is one.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Network, Error> {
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

fn parse_input(mut input: Input, options: &ReadOptions) -> Result<Parsed, Error> {
    if let Some(opening) = input.opening()? {
        let text = decode::decode_opening(&opening)?;
        let syntax = detect::syntax_of(&text, options.format)?;
        detect::refuse_hopeless(&text, syntax, options)?;
        if syntax == Syntax::Contest
            && let Some(listing) = contest::read_quickly(&mut input, &opening, options)?
        {
            return Ok(Parsed::Contest(listing));
        }
        if syntax == Syntax::Table {
            input.receive_all(options.watch())?;
            if let Some(unbuilt) = matrix::quick::read(&input, options) {
                return Ok(Parsed::Named(Box::new(unbuilt)));
            }
        }
    }
    let bytes = input.into_bytes(options.watch())?;
    // For a decoded copy, and what a reader keeps beside the network.
    check_room(bytes.len())?;
    let mut warnings = Vec::new();
    let text = decode::decode(&bytes, &mut warnings)?;
    parse_text(Reading::new(&text, options, warnings))
}

fn parse_text(mut reading: Reading) -> Result<Parsed, Error> {
    let (text, options) = (reading.text, reading.options);
    let read_contest =
        || contest::careful::read(text, options.watch(), |_| ()).map(Parsed::Contest);
    let format = match detect::syntax_of(text, options.format)? {
        Syntax::Contest => match read_contest() {
            // A size line or the tip of a triangle is a lone number, as a contest file's `n` is.
            Err(error) if options.format.is_none() => {
                let table = Table::best_split(text);
                let found = MatrixLayout::find(&table).ok().flatten();
                let (_, layout) =
                    found.filter(|(_, layout)| layout.is_unmistakable()).ok_or(error)?;
                matrix::read(&table, &layout, &mut reading).map(|()| Format::Matrix)?
            }
            outcome => return outcome,
        },
        Syntax::Json => json::read(&mut reading).map(|()| Format::Json)?,
        Syntax::Gml => gml::read(&mut reading).map(|()| Format::Gml)?,
        Syntax::Fping => fping::read(&mut reading).map(|()| Format::Fping)?,
        Syntax::Dimacs => declared::read_dimacs(&mut reading).map(|()| Format::Links)?,
        Syntax::MatrixMarket => {
            declared::read_matrix_market(&mut reading).map(|()| Format::Links)?
        }
        Syntax::Dicts => networkx::read_dicts(&mut reading).map(|()| Format::Links)?,
        Syntax::Table => {
            let table = markdown::find(text, &mut reading.warnings)
                .unwrap_or_else(|| Table::best_split(text));
            match reading.read_table(&table)? {
                Format::Contest => return read_contest(),
                format => format,
            }
        }
    };
    Ok(Parsed::Named(Box::new(reading.finish(format)?)))
}

impl Input {
    /// Hands the whole text to `read`, and names this input in any error.
    fn read_text<T>(
        mut self,
        warnings: &mut Vec<Warning>,
        read: impl FnOnce(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name = self.name.clone();
        let whole = || {
            self.opening()?.as_deref().map(decode::encoding_of).transpose()?;
            read(&decode::decode(&self.into_bytes(Watch::default())?, warnings)?)
        };
        whole().map_err(|error| error.in_file(&name))
    }
}
