//! The quick way through a list whose rows are just `17,4,12.5`, as programs write long ones.
//!
//! It does in one pass what splitting, trimming and naming do in several, and finds a node by its
//! number in an array a tenth the size of the name index. It takes a piece whole or not at all.
//! Without it, a run on five million such links takes 1.6 times as long.

use crate::model::{NetworkBuilder, NodeId, Time};
use crate::read::text::{figure, leading_digits};
use crate::support::{Buffer, prefetch};

#[derive(Clone, Copy)]
pub(super) struct NumberedLink {
    ends: [u32; 2],
    billionths: u64,
}

/// Fills `links` from `text`, unless some row is anything but plain.
pub(super) fn parse(mut text: &[u8], separator: u8, links: &mut Vec<NumberedLink>) -> Option<()> {
    links.clear();
    while let [first, rest @ ..] = text {
        if matches!(first, b'\n' | b'\r') {
            text = rest;
            continue;
        }
        let mut ends = [0; 2];
        for end in &mut ends {
            let (number, len) = leading_digits(text)?;
            // `007` is another name than `7`.
            if text.get(len) != Some(&separator) || (len > 1 && text[0] == b'0') {
                return None;
            }
            *end = number as u32;
            text = &text[len + 1..];
        }

        let (billionths, len) = figure::<9>(text, b'.')?;
        text = match &text[len..] {
            [b'\n' | b'\r', rest @ ..] | rest @ [] => rest,
            _ => return None,
        };
        links.push(NumberedLink { ends, billionths });
    }
    Some(())
}

pub(super) struct NodesByNumber {
    /// The node of each small number seen so far, plus one.
    known: Buffer<u32>,
    count: usize,
}

impl NodesByNumber {
    /// A list of this many bytes that numbers its nodes from 0 has no greater numbers than fit.
    pub fn for_list_of(bytes: usize) -> NodesByNumber {
        NodesByNumber { known: Buffer::zeroed(bytes / 8), count: 0 }
    }

    pub fn add(&mut self, links: &[NumberedLink], builder: &mut NetworkBuilder) {
        const LOOKAHEAD: usize = 32;
        let known = &mut self.known[..];
        for (index, link) in links.iter().enumerate() {
            if let Some(ahead) = links.get(index + LOOKAHEAD) {
                for &number in &ahead.ends {
                    prefetch(known, number as usize);
                }
            }

            let mut node_of = |number: u32| -> NodeId {
                let slot = known.get_mut(number as usize);
                if let Some(&mut stored @ 1..) = slot {
                    return stored - 1;
                }
                let mut digits = itoa::Buffer::new();
                let name = digits.format(number);
                let Some(slot) = slot else { return builder.add_node(name) };
                // While every node has come this way, a number that is not known is a new name.
                let is_new = self.count == builder.node_count();
                let node = if is_new { builder.add_new_node(name) } else { builder.add_node(name) };
                *slot = node + 1;
                self.count += 1;
                node
            };
            let (from, to) = (node_of(link.ends[0]), node_of(link.ends[1]));
            builder.add_link(from, to, Time::from_billionths(link.billionths.into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn whatever_it_takes_it_reads_as_the_general_reader_does() {
        let mut random = Random::new(9);
        let mut links = Vec::new();
        let mut taken = 0;
        for _ in 0..200_000 {
            let mut digits = |most| random.text(most, b"00145999");
            let mut row =
                format!("{},{},{}.{}", digits(10), digits(4), digits(10), digits(18)).into_bytes();
            let at = random.below(60) as usize;
            let damage = random.below(256) as u8;
            if let Some(byte) = row.get_mut(at) {
                *byte = damage;
            }
            if parse(&row, b',', &mut links).is_some() {
                let [NumberedLink { ends, billionths }] = links[..] else {
                    panic!("{}", row.escape_ascii())
                };
                let cells: Vec<_> = str::from_utf8(&row).unwrap().trim().split(',').collect();
                assert_eq!(cells[..2], ends.map(|end| end.to_string()));
                assert_eq!(cells[2].parse::<Time>().unwrap().billionths(), billionths.into());
                taken += 1;
            }
        }
        assert!(taken > 20_000, "{taken}");
    }
}
