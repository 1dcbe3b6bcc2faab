//! Numbers for the nodes of a list of links, in the order in which its file would name them.

use std::collections::HashMap;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::inputs::values_of;

type Positions<'py> = Bound<'py, PyArray1<i32>>;

/// Gives the position of each source and of each target among the distinct codes, and then those codes.
#[pyfunction]
pub fn number_as_met<'py>(
    sources: PyReadonlyArray1<'py, i64>,
    targets: PyReadonlyArray1<'py, i64>,
) -> (Positions<'py>, Positions<'py>, Bound<'py, PyArray1<i64>>) {
    let py = sources.py();
    let (sources, targets) = (values_of(&sources), values_of(&targets));

    // Most codes are small, and an array finds those several times as quickly as a map does.
    // Each slot has its code's position plus one.
    let mut small = vec![0; 2 * sources.len()];
    let mut large = HashMap::new();
    let mut codes = Vec::new();

    let mut positions = [(); 2].map(|()| Vec::with_capacity(sources.len()));
    for (&source, &target) in sources.iter().zip(&*targets) {
        for (code, side) in [source, target].into_iter().zip(&mut positions) {
            let slot = match small.get_mut(code as usize) {
                Some(slot) => slot,
                None => large.entry(code).or_insert(0),
            };
            if *slot == 0 {
                codes.push(code);
                *slot = codes.len() as i32;
            }
            side.push(*slot - 1);
        }
    }

    let [from, to] = positions;
    (from.into_pyarray(py), to.into_pyarray(py), codes.into_pyarray(py))
}
