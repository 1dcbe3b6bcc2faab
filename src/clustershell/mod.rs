//! What is true of ClusterShell 1.10.1 alone: its node sets, its `topology.conf`, its router and its
//! costs. This uses only `model/` and `support/`.

mod conf;
mod costs;
mod entries;
mod fold;
mod groups;
mod lines;
mod losses;
mod names;
mod node_set;
mod objections;
mod ranges;
mod router;
mod set_faults;
mod user_text;

pub(crate) use conf::{Conf, has_routes_heading, is_line_of_conf};
pub(crate) use costs::{Clush, LAG, SEND_TIME, TRIPS};
pub use fold::fold;
pub(crate) use fold::grouped;
pub(crate) use groups::{Route, hosts_in_tree};
pub(crate) use names::{NAME_RULE, is_taken_as_it_is, mixed_paddings, short_form, short_host_name};
pub(crate) use node_set::{NodeSet, has_range, is_plain_name};
pub(crate) use objections::describe_objections;
pub(crate) use ranges::split_outside_ranges;
pub(crate) use router::{ClushTimes, Router};
pub(crate) use user_text::{SETTINGS_COMMENT, UserText, settings_in};
