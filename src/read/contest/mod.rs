//! The contest format: `n`, then `lag count contact...` for each of Z0 to Zn.

pub(super) mod careful;
mod quick;
pub(super) mod words;

use encoding_rs::UTF_8;

use super::decode::encoding_of;
use super::input::OPENING_BYTES;
use super::{Input, ReadOptions};
use crate::error::{Error, Warning};
use crate::network::{Latencies, LinkRule, Names, Network, Records, TimeStore};
use crate::parallel;
use crate::time::Time;
use crate::watch::Watch;
use words::Words;

const LATENCY: Time = Time::whole(10);

/// The nodes just as the file lists them.
pub(super) struct Listing {
    pub records: Records,
    pub times: TimeStore,
    pub warnings: Vec<Warning>,
}

/// Reads a large input by the quick reader, if it is a contest file of plain numbers.
/// Unless `is_known_contest`, that takes `n` alone on its line or a line too long for a table.
pub(super) fn read_quickly(
    input: &mut Input,
    opening: &[u8],
    is_known_contest: bool,
    watch: Watch,
) -> Result<Option<Listing>, Error> {
    let (encoding, mark) = encoding_of(opening)?;
    let Some(text) = opening[mark..].utf8_chunks().next().map(|chunk| chunk.valid()) else {
        return Ok(None);
    };
    if opening.len() < OPENING_BYTES || encoding != UTF_8 {
        return Ok(None);
    }
    let mut words = Words::below_title(text);
    let is_contest = is_known_contest || words.clone().starts_with_lone_number();
    let is_one_line = || !text.trim_start().contains(['\n', '\r']);
    if words.clone().nth(1).is_none() || !(is_contest || is_one_line()) {
        return Ok(None);
    }
    let (last_node, header) = match careful::read_header(&mut words) {
        Ok(header) => header,
        Err(error) => return if is_contest { Err(error) } else { Ok(None) },
    };

    input.receive_all(watch)?;
    let mut last_byte = [0];
    input.read_at(input.len() - 1, &mut last_byte)?;
    let body = mark + header.span.end..input.len() - usize::from(last_byte == *b"\x1a");
    let threads = parallel::threads_for(body.len());
    let node_count = last_node as usize + 1;
    let job =
        quick::Job { input, body, node_count, chunk_bytes: quick::CHUNK_BYTES, threads, watch };
    Ok(job.read().map(|records| Listing {
        records,
        times: TimeStore::default(),
        warnings: Vec::new(),
    }))
}

impl Listing {
    pub fn into_network(self, options: &ReadOptions) -> Network {
        let rule = options.links.unwrap_or(LinkRule::Listed);
        let records =
            if rule == LinkRule::Listed { self.records } else { self.records.relinked(rule) };
        let names = Names::Contest(records.starts.len());
        let latencies = Latencies::Uniform(options.latency.unwrap_or(LATENCY));
        Network {
            source: "a contest file",
            warnings: self.warnings,
            ..Network::new(names, records, latencies, self.times, rule)
        }
    }
}
