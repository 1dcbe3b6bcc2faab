use super::*;
use crate::read::formats::contest::careful;
use crate::support::Random;

/// Holds this reader to the careful one, with a chunk boundary at every byte.
/// Says whether the file is good, and whether rows of bits took it.
fn compare(last_node: usize, body: &str) -> (bool, bool) {
    let text = format!("{last_node}{body}");
    let flat = |adjacency: Adjacency| {
        let view = adjacency.view();
        (view.records.to_vec(), view.contacts.to_vec(), adjacency.greatest_lag())
    };
    let expected =
        careful::read(&text, Watch::default()).ok().map(|listing| flat(listing.adjacency));
    let fits_rows = expected.as_ref().is_some_and(|(records, contacts, _)| {
        let list =
            |ends: &[Record]| &contacts[ends[0].first_link as usize..ends[1].first_link as usize];
        records.windows(2).all(|ends| list(ends).is_sorted_by(|earlier, later| earlier < later))
    });
    let input = Input::from_bytes("test", text.clone());
    for (chunk_bytes, threads) in (1..=body.len() + 1).zip([1, 2, 3].into_iter().cycle()) {
        let body = text.len() - body.len()..text.len();
        let reader = QuickReader {
            input: &input,
            body,
            node_count: last_node + 1,
            chunk_bytes,
            threads,
            watch: Watch::default(),
        };
        assert_eq!(reader.read_into(None).map(flat), expected, "chunks of {chunk_bytes}: {text:?}");
        let as_rows = reader.read_into(SharedRows::new(last_node + 1)).map(flat);
        assert_eq!(
            as_rows,
            if fits_rows { expected.clone() } else { None },
            "{chunk_bytes}: {text:?}"
        );
    }
    (expected.is_some(), fits_rows)
}

#[test]
fn agrees_with_the_careful_reader_on_good_and_damaged_files() {
    let mut random = Random::new(7);
    let (mut accepted, mut as_rows) = (0, 0);
    for case in 0..120 {
        let node_count = 1 + random.below(12);
        let mut numbers = Vec::new();
        for _ in 0..node_count {
            let count = random.below(6);
            let longest_lag = 10u32.pow(random.below(9));
            let mut contacts: Vec<_> = (0..count).map(|_| random.below(node_count)).collect();
            // A lone untidy list may show only where a chunk ends.
            if random.below(2 * node_count) > 0 {
                contacts.sort_unstable();
                contacts.dedup();
            }
            numbers.extend([random.below(longest_lag), contacts.len() as u32]);
            numbers.extend(contacts);
        }
        let at = random.below(numbers.len() as u32) as usize;
        match case % 6 {
            0 => numbers.truncate(at),
            1 => numbers[at] = node_count,
            2 => numbers.push(0),
            _ => {}
        }
        let spaced = numbers
            .iter()
            .map(|number| format!("{}{number}", random.pick(&[" ", "\n", "\r\n", " \t"]).unwrap()));
        let body = spaced.collect::<String>() + ["", "\n"][case / 6 % 2];
        let (is_good, fits_rows) = compare(node_count as usize - 1, &body);
        accepted += usize::from(is_good);
        as_rows += usize::from(fits_rows);
    }
    assert!((60..90).contains(&accepted), "{accepted}");
    assert!((30..accepted - 5).contains(&as_rows), "{as_rows}");
}
