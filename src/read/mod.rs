//! From bytes to a [`Network`].

mod contest;
mod decode;
mod figures;
mod heading;
mod input;
mod json;
mod plan;
mod table;

use std::sync::Arc;

pub use input::Input;

use crate::error::Error;
use crate::network::{LinkRule, Network};
use crate::time::Time;
use crate::watch::{Watch, Watcher};

/// How to read a network. Start from `ReadOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Who may be a node's parent. By default `Listed` for contest files and directed JSON, and
    /// `Either` for the rest.
    pub links: Option<LinkRule>,
    /// The latency of links that the input gives none. In contest files it is 10 by default.
    pub latency: Option<Time>,
    /// Hears how far the reading has come.
    pub watcher: Option<Arc<dyn Watcher>>,
}

impl Network {
    /// Reads a network.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Network, Error> {
        options.latency.map(Time::within_limit).transpose()?;
        let name = input.name.clone();
        read_network(input, options).map_err(|error| error.in_file(&name))
    }
}

fn read_network(mut input: Input, options: &ReadOptions) -> Result<Network, Error> {
    let watch = Watch(options.watcher.as_deref());
    let opening = input.opening()?;
    if let Some(listing) = contest::read_quickly(&mut input, &opening, true, watch)? {
        return Ok(listing.into_network(options));
    }
    let bytes = input.into_bytes(watch)?;
    let text = decode::decode(&bytes, &mut Vec::new())?;
    Ok(contest::careful::read(&text, watch, |_| ())?.into_network(options))
}

/// A contest file as it is written, for `validate`.
pub(crate) struct ContestFile {
    pub network: Network,
    /// Each node's contacts that list it back.
    pub mutual: crate::network::Records,
    pub header_line: usize,
    pub node_lines: Vec<usize>,
}

impl ContestFile {
    pub fn read(input: Input) -> Result<ContestFile, Error> {
        input.read_text(&mut Vec::new(), |text| {
            let mut lines = Vec::new();
            let listing = contest::careful::read(text, Watch::default(), |line| lines.push(line))?;
            let mutual = listing.records.relinked(LinkRule::Mutual);
            let network = listing.into_network(&ReadOptions::default());
            Ok(ContestFile { network, mutual, header_line: lines.remove(0), node_lines: lines })
        })
    }
}

impl Input {
    /// Hands the whole text to `read`, and names this input in any error.
    fn read_text<T>(
        mut self,
        warnings: &mut Vec<crate::Warning>,
        read: impl FnOnce(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name = self.name.clone();
        let whole = || {
            decode::encoding_of(&self.opening()?)?;
            read(&decode::decode(&self.into_bytes(Watch::default())?, warnings)?)
        };
        whole().map_err(|error| error.in_file(&name))
    }
}
