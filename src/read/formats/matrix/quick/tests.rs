//! The quick reader, the table and the search over it are held to the general reader and its lists.

use super::*;
use crate::model::{LinkRule, Links, Network, Time};
use crate::read::text::decode;
use crate::read::{Parsed, parse_text};
use crate::support::{Random, Result};
use crate::{Head, MeasureOptions, Measurements, SolveOptions};

/// Just enough for the sample of a triangle to leave some rows out.
const SIZE: usize = 205;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Full,
    Gaps,
    Sparse,
    PaddedUpper,
    RaggedLower,
    RaggedUpper,
}

const SHAPES: [Shape; 6] = [
    Shape::Full,
    Shape::Gaps,
    Shape::Sparse,
    Shape::PaddedUpper,
    Shape::RaggedLower,
    Shape::RaggedUpper,
];

fn figure(random: &mut Random, places: u32, mark: char) -> String {
    let whole = random.below(1200) >> random.below(8);
    let places = places.min(random.below(20));
    let fraction: String = (0..places).map(|_| random.below(10).to_string()).collect();
    match places {
        0 => whole.to_string(),
        14.. => format!("{}{mark}{fraction}0000e+02", whole % 10),
        10.. => format!("{whole}1{mark}{fraction}e-1"),
        _ => format!("{whole}{mark}{fraction}"),
    }
}

fn plain_matrix(random: &mut Random, shape: Shape) -> String {
    let is_full = shape == Shape::Full;
    let spellings = [(",", '.'), ("\t", '.'), (";", '.'), (";", ','), (" ", '.'), ("   ", '.')];
    let (separator, mark) = random.pick(&spellings[..if is_full { 6 } else { 4 }]).unwrap();
    let is_ragged = matches!(shape, Shape::RaggedLower | Shape::RaggedUpper);
    let [has_header, has_labels] =
        [(); 2].map(|()| is_ragged || shape == Shape::PaddedUpper || random.below(3) > 0);
    let places = random.pick(&[0, 1, 3, 5, 15]).unwrap();
    let quote = if separator.starts_with(' ') { "\"" } else { random.pick(&["", "\""]).unwrap() };
    let label = |node| format!("{quote}São {node}{quote}");
    let corner =
        has_labels.then(|| format!("{quote}{}{quote}", random.pick(&["", "rtt (ms)"]).unwrap()));
    let header: Vec<_> = corner.into_iter().chain((0..SIZE).map(label)).collect();
    let mut lines = Vec::from_iter(has_header.then_some(header));
    for row in 0..SIZE {
        let columns = match shape {
            Shape::RaggedLower => 0..row + 1,
            Shape::RaggedUpper => row..SIZE,
            _ => 0..SIZE,
        };
        let cell = |column| match shape {
            _ if column == row && shape == Shape::Full && row > 50 => format!("1{mark}5"),
            _ if column == row => "0".to_owned(),
            Shape::Gaps if random.below(3) == 0 => {
                random.pick(&["", "-", "NaN", "\"\"", " 0", "-1", "-1.0"]).unwrap().to_owned()
            }
            Shape::Sparse if random.below(20) > 0 => String::new(),
            Shape::PaddedUpper if column < row => String::new(),
            _ => figure(random, places, mark),
        };
        lines.push(has_labels.then(|| label(row)).into_iter().chain(columns.map(cell)).collect());
    }
    let line_end = random.pick(&["\n", "\r\n", "\n\n"]).unwrap();
    let lines: Vec<_> = lines.iter().map(|cells| cells.join(separator)).collect();
    let start = random.pick(&["", "\u{feff}", "Made up\n"]).unwrap();
    [start, &lines.join(line_end), random.pick(&["", line_end]).unwrap()].concat()
}

fn read_quickly(text: &[u8], options: &ReadOptions, random: &mut Random) -> Option<Network> {
    let chunk_bytes = 1 + random.below(3000) as usize;
    let threads = 1 + random.below(3) as usize;
    let input = &Input::from_bytes("", text);
    let unbuilt = QuickReader { input, options, chunk_bytes, threads }
        .read(crate::read::detect::plain_matrix)?;
    Some(unbuilt.build(options).unwrap())
}

fn read_generally(bytes: &[u8], options: &ReadOptions) -> Result<Network> {
    let mut warnings = Vec::new();
    let text = decode(bytes, &mut warnings)?;
    match parse_text(Reading::new(&text, options, warnings))? {
        Parsed::Named(unbuilt) => unbuilt.build(options),
        Parsed::Contest(listing) => Ok(listing.into_network(options)),
    }
}

fn assert_alike(quick: &Network, general: &Network) {
    assert_eq!((quick.node_count(), quick.unit()), (general.node_count(), general.unit()));
    assert_eq!(format!("{:?}", quick.warnings()), format!("{:?}", general.warnings()));
    let within = |network: &Network| {
        network.own_figures().iter().copied().filter(|own| own.1 > Time::ZERO).collect::<Vec<_>>()
    };
    assert_eq!(within(quick), within(general));
    for node in general.node_ids() {
        let [ours, theirs] = [quick, general].map(|network| {
            let links =
                network.graph().links_from(node).map(|(to, trip)| (to, trip.there, trip.back));
            (network.name(node), network.lag(node), links.collect::<Vec<_>>())
        });
        assert_eq!(ours, theirs);
    }
}

/// Each node's parent, the round time and the warnings.
fn outcome(network: &Network, options: &SolveOptions) -> String {
    match crate::solve(network, options) {
        Ok(solution) => {
            let parents: Vec<_> =
                network.node_ids().map(|node| solution.plan().parent_id(node)).collect();
            format!("{parents:?} {} {:?}", solution.round_time(), solution.warnings())
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn plain_matrices_give_the_general_readers_network_and_plans() {
    let mut random = Random::new(1);
    let mut tables = 0;
    for (case, shape) in SHAPES.into_iter().cycle().take(48).enumerate() {
        let options = ReadOptions {
            round_trips: random.below(2) == 0,
            lag: Time::from_billionths(random.pick(&[0, 7, 2_000_000_000]).unwrap()),
            links: (case % 11 == 0).then_some(LinkRule::Listed),
            ..ReadOptions::default()
        };
        let text = plain_matrix(&mut random, shape);
        let quick = read_quickly(text.as_bytes(), &options, &mut random)
            .unwrap_or_else(|| panic!("case {case}: {}", &text[..text.floor_char_boundary(300)]));
        let general = read_generally(text.as_bytes(), &options).unwrap();
        assert_alike(&quick, &general);
        tables += usize::from(matches!(quick.graph().links(), Links::Table(..)));

        let head = if case % 5 == 0 { Head::Best } else { Head::First };
        let depth = (case % 7 == 1).then_some(2);
        let options = SolveOptions { head, depth, ..SolveOptions::default() };
        assert_eq!(outcome(&quick, &options), outcome(&general, &options), "case {case}");
    }
    assert!((24..48).contains(&tables), "{tables} of the networks are tables");
}

#[test]
fn a_table_is_measured_as_its_list_of_links_is() {
    let mut random = Random::new(2);
    let text = plain_matrix(&mut random, Shape::Gaps);
    let options = ReadOptions::default();
    let quick = read_quickly(text.as_bytes(), &options, &mut random).unwrap();
    let [ours, theirs] =
        [quick, read_generally(text.as_bytes(), &options).unwrap()].map(|network| {
            let mut measurements = Measurements::new();
            measurements.add(network).unwrap();
            measurements
                .combine(&MeasureOptions { drop_doubtful: true, ..MeasureOptions::default() })
                .unwrap()
        });
    assert!(theirs.origin().dropped_links > Some(0));
    assert_alike(&ours, &theirs);
}

#[test]
fn a_damaged_matrix_is_declined_or_read_as_the_general_reader_does() {
    const INSERTS: [&[u8]; 16] = [
        b"",
        b",",
        b".",
        b";",
        b"-",
        b"\n",
        b"\r",
        b"\"",
        b" ",
        b"#",
        b"e",
        b"7",
        b"\xff",
        b"\xc2\xa0",
        b"ms",
        b"\0",
    ];
    let mut random = Random::new(3);
    let options = ReadOptions::default();
    let mut accepted = 0;
    for shape in SHAPES {
        let plain = plain_matrix(&mut random, shape).into_bytes();
        let line_ends: Vec<_> = memchr::memchr_iter(b'\n', &plain).collect();
        for insert in INSERTS {
            let anywhere = random.below(plain.len() as u32) as usize;
            let near_line_end = random.pick(&line_ends).unwrap() + random.below(12) as usize;
            let at = random
                .pick(&[near_line_end.saturating_sub(3), anywhere])
                .unwrap()
                .min(plain.len() - 1);
            let damaged = [&plain[..at], insert, &plain[at + random.below(2) as usize..]].concat();
            if let Some(quick) = read_quickly(&damaged, &options, &mut random) {
                assert_alike(&quick, &read_generally(&damaged, &options).unwrap());
                accepted += 1;
            }
        }
        assert!(read_quickly(&plain[..plain.len() / 10 * 9], &options, &mut random).is_none());
    }
    assert!(accepted > 5);
}
