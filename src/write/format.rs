//! The formats in which a plan can be written.

/// A way to write a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanFormat {
    /// A tree for people, which is folded if the plan is large.
    Tree,
    /// The same, with the critical path in ANSI colour.
    ColouredTree,
    /// The whole plan as JSON, which [`Plan::read`](crate::Plan::read) reads back.
    Json,
    /// The whole plan as CSV, which [`Plan::read`](crate::Plan::read) reads back.
    Csv,
    /// The whole plan for Graphviz.
    Dot,
    /// A timeline picture, folded like the tree.
    Svg,
    /// ClusterShell's `topology.conf`.
    ClusterShell,
    /// The `[bootstrap]` table of Flux's configuration.
    Flux,
}
