//! A plain solution to "The Great Spamway Strike", to read or to paste into an online judge.
//!
//!     rustc -O examples/submission.rs && ./submission < examples/sample1.in
//!
//! A zombie answers soonest by its cheapest route from Z0, where each link costs 10 there and 10
//! back and each zombie on the way pays its lag twice. The slowest such answer ends the round.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::Read;

const TRIP: u64 = 20;

fn main() {
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).expect("text on standard input");
    let mut words = input.split_ascii_whitespace();
    let mut next = || words.next().and_then(|word| word.parse::<u64>().ok()).expect("a number");

    let node_count = next() as usize + 1;
    let mut lags = Vec::new();
    let mut contacts: Vec<Vec<usize>> = Vec::new();
    for _ in 0..node_count {
        lags.push(next());
        let count = next();
        contacts.push((0..count).map(|_| next() as usize).collect());
    }

    // Relays leave the queue in order of cost + 2 * lag: what it costs to go through them. So the
    // first relay to reach a node is its best parent. Ordering by cost + lag gives wrong answers.
    let mut relays = BinaryHeap::new();
    let mut placed = vec![false; node_count];
    relays.push(Reverse((0, 0)));
    placed[0] = true;

    let mut round_time = 0;
    while let Some(Reverse((cost_through, relay))) = relays.pop() {
        for &node in &contacts[relay] {
            if !placed[node] {
                placed[node] = true;
                let cost = cost_through + TRIP;
                round_time = round_time.max(cost + lags[node] + lags[0]);
                relays.push(Reverse((cost + 2 * lags[node], node)));
            }
        }
    }
    println!("{}", round_time);
}
