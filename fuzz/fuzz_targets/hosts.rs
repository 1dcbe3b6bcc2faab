//! Any bytes as a file of hosts and as a node set. The hosts that are read must survive being written
//! as a topology.conf, and being read back.
#![no_main]

use std::collections::BTreeSet;

use spamway::*;

fn names(network: &Network) -> BTreeSet<String> {
    network.nodes().skip(1).map(|host| host.name().into_owned()).collect()
}

/// Ranges of long numbers, and products of many ranges, would only spend the run on listing names.
fn is_vast(text: &str) -> bool {
    let mut numbers = text.split(|character: char| !character.is_ascii_digit());
    text.contains('[') && (numbers.any(|digits| digits.len() > 2) || text.matches('[').count() > 2)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (text, options) =
        (String::from_utf8_lossy(bytes).replace('\0', ""), ReadOptions::default());
    if is_vast(&text) {
        return;
    }
    let few = Network::read_hosts(Input::from_bytes("few", "a,n[1-3]"), None, &options).unwrap();
    drop(few.with_relays(&text));
    let Ok(network) = Network::read_hosts(Input::from_bytes("fuzz", bytes), None, &options) else {
        return;
    };
    let (mut solving, mut file) = (SolveOptions::default(), Vec::new());
    solving.time_limit = Some(std::time::Duration::ZERO);
    if let Ok(solution) = solve(&network, &solving)
        && solution.write_plan(PlanFormat::ClusterShell, &mut file).is_ok()
    {
        let saved = SavedPlan::read(Input::from_bytes("written", file)).unwrap();
        assert_eq!(names(&saved.hosts(None, &options).unwrap()), names(&network));
    }
});
