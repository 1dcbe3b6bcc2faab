//! What the benchmark runs in a process of its own. Each prints the round time, and then the
//! seconds that loading and searching took.

use std::collections::HashMap;
use std::error::Error;
use std::fs::{self, File};
use std::io::Read;
use std::time::Instant;

use petgraph::algo::dijkstra;
use petgraph::csr::Csr;
use petgraph::graph::UnGraph;
use petgraph::visit::EdgeRef;
use spamway::{Input, Network, ReadOptions, SolveOptions};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub fn run(solver: &str, path: &str) -> Outcome {
    match solver {
        "library" => timed(
            || Ok(Network::read(Input::open(path)?, &ReadOptions::default())?),
            |network| Ok(spamway::solve(network, &SolveOptions::default())?.round_time().to_f64()),
        ),
        "petgraph" if path.ends_with(".csv") => petgraph_links(path),
        "petgraph" => petgraph_contest(path),
        _ => {
            let (mut file, mut block) = (File::open(path)?, vec![0; 256 << 10]);
            while file.read(&mut block)? > 0 {}
            Ok(())
        }
    }
}

fn timed<T>(load: impl FnOnce() -> Outcome<T>, search: impl FnOnce(&T) -> Outcome<f64>) -> Outcome {
    let started = Instant::now();
    let network = load()?;
    let loaded = Instant::now();
    let round_time = search(&network)?;
    println!(
        "{round_time:.3} {} {}",
        (loaded - started).as_secs_f64(),
        loaded.elapsed().as_secs_f64()
    );
    Ok(())
}

fn petgraph_contest(path: &str) -> Outcome {
    let load = || {
        let text = fs::read_to_string(path)?;
        let mut words = text.split_ascii_whitespace();
        let mut next =
            || -> Outcome<u32> { Ok(words.next().ok_or("the file is cut off")?.parse()?) };
        let (mut lags, mut links) = (Vec::new(), Vec::new());
        for node in 0..=next()? {
            lags.push(u64::from(next()?));
            for _ in 0..next()? {
                links.push((node, next()?));
            }
        }
        Ok((
            lags,
            Csr::<(), ()>::from_sorted_edges(&links).map_err(|_| "the contacts are not sorted")?,
        ))
    };
    timed(load, |(lags, graph)| {
        let costs = dijkstra(graph, 0, None, |link| 20 + 2 * lags[link.source() as usize]);
        Ok(costs.iter().map(|(&node, cost)| cost + lags[node as usize]).max().unwrap_or(0) as f64)
    })
}

fn petgraph_links(path: &str) -> Outcome {
    let load = || {
        let (mut graph, mut nodes) = (UnGraph::<(), f64>::default(), HashMap::new());
        let (mut reader, mut row) = (csv::Reader::from_path(path)?, csv::StringRecord::new());
        while reader.read_record(&mut row)? {
            let [from, to] = [&row[0], &row[1]].map(|name| match nodes.get(name) {
                Some(&node) => node,
                None => *nodes.entry(name.to_owned()).or_insert(graph.add_node(())),
            });
            graph.add_edge(from, to, row[2].parse()?);
        }
        Ok(graph)
    };
    timed(load, |graph| {
        Ok(dijkstra(graph, 0.into(), None, |link| 2.0 * link.weight())
            .into_values()
            .fold(0.0, f64::max))
    })
}
