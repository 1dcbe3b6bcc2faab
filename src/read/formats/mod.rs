//! One reader for each format. `foreign` names the formats that are not read.

pub(super) mod contest;
pub(super) mod declared;
pub(super) mod foreign;
pub(super) mod fping;
pub(super) mod gml;
mod hosts;
pub(super) mod json;
pub(super) mod links;
pub(super) mod matrix;
pub(super) mod networkx;
mod nodes;
pub(super) mod plan;
