//! Any bytes as a plan, and as a table of nodes.
#![no_main]

use spamway::*;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let links = Input::from_bytes("network", "a,b,1\nb,c,2\na,c,4\nc,d,1\n");
    let network = Network::read(links, &ReadOptions::default()).unwrap();
    let options = SolveOptions::default();
    if let Ok(plan) = Plan::read(&network, Input::from_bytes("fuzz", bytes)) {
        assert!(check(&plan, &options).unwrap().round_time() >= 8.into());
    }
    if let Ok(network) = network.with_nodes(Input::from_bytes("fuzz", bytes))
        && let Ok(solution) = solve(&network, &options)
    {
        assert_eq!(Round::play(solution.plan()).round_time(), solution.round_time());
    }
});
