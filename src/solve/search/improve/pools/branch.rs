//! All that a unit's parent needs to know of the unit's branch, worked out from the branches below.

use super::classes::{Class, ClassId, Classes};
use super::clock::{Clock, View};
use super::tree::Unit;
use crate::solve::search::improve::energy::Scale;

/// When the last of some nodes is reached, and a soft maximum of when they all are.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub time: f64,
    pub energy: f64,
}

impl Span {
    /// So many nodes that are reached at once.
    fn of(count: usize) -> Span {
        Span { time: 0.0, energy: count as f64 }
    }

    fn with(self, other: Span) -> Span {
        Span { time: self.time.max(other.time), energy: self.energy + other.energy }
    }

    pub fn delayed(self, delay: f64, scale: Scale) -> Span {
        Span { time: self.time + delay, energy: self.energy * scale.rough_factor(delay) }
    }
}

/// What a branch has that a plan should have little of.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Missing standbys, children past a fan-out, and nodes past the depth. A valid plan has none.
    pub faults: usize,
    /// Nodes that have left the parent that they had in an earlier plan.
    pub moves: usize,
    /// New links that leave a rack or a site.
    pub strays: usize,
    /// Pools within one rack that serve hosts outside that rack.
    pub exposed: usize,
    /// Relays and standbys that are new to their pools.
    pub recruits: usize,
    pub relays: usize,
    pub units: usize,
}

impl Tally {
    fn add(&mut self, other: Tally) {
        self.faults += other.faults;
        self.moves += other.moves;
        self.strays += other.strays;
        self.exposed += other.exposed;
        self.recruits += other.recruits;
        self.relays += other.relays;
        self.units += other.units;
    }
}

/// The weights from each member of a parent to each member of its child.
#[derive(Clone, Copy, Default)]
struct Arcs {
    ends: [[Option<ClassId>; 2]; 2],
    weights: [[f64; 2]; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Branch {
    /// For each [`View`], from when the parent has sent its requests.
    pub spans: [Span; View::MOST],
    pub tally: Tally,
    /// How many links the unit is from the head.
    pub depth: usize,
    load: Load,
    /// The place of all the branch's nodes, if they have just one.
    place: Option<usize>,
    arcs: Arcs,
}

/// What some units ask of their parent.
#[derive(Clone, Copy, Default)]
struct Load {
    children: usize,
    /// The weights of the arcs to those children, in all.
    weight: f64,
    /// How many gateway processes clush opens on those children.
    gateways: usize,
    /// The children, and all the nodes below them.
    nodes: usize,
}

/// The branches of a unit's children, taken together.
#[derive(Default)]
pub(super) struct Family {
    spans: [Span; View::MOST],
    tally: Tally,
    load: Load,
    place: Option<usize>,
}

impl Family {
    #[inline]
    pub fn add(&mut self, child: &Branch) {
        for (span, &of_child) in self.spans.iter_mut().zip(&child.spans) {
            *span = span.with(of_child);
        }
        self.tally.add(child.tally);
        self.place = child.place.filter(|_| self.load.children == 0 || self.place == child.place);
        self.load.children += child.load.children;
        self.load.weight += child.load.weight;
        self.load.gateways += child.load.gateways;
        self.load.nodes += child.load.nodes;
    }
}

/// Works out branches.
#[derive(Clone, Copy)]
pub(super) struct Surveyor<'a> {
    pub classes: &'a Classes<'a>,
    pub clock: &'a Clock<'a>,
    pub depth_limit: usize,
    /// Whether an exposed pool is a fault.
    pub guards_racks: bool,
    pub scale: Scale,
}

impl Surveyor<'_> {
    /// Brings a unit's `branch` up to date, but for its depth. The head has no `parent`. `None` if a
    /// member of the parent lacks a link to a member of the unit.
    pub fn survey(
        &self,
        branch: &mut Branch,
        unit: Unit,
        parent: Option<Unit>,
        family: &Family,
    ) -> Option<()> {
        let ends = [parent.map_or([None; 2], Unit::members), unit.members()];
        if branch.arcs.ends != ends {
            branch.arcs = self.arcs(ends)?;
        }

        let views = self.clock.views();
        let mut own = [Span::of(unit.count); View::MOST];
        if family.load.children > 0 {
            for ((span, view), &below) in own.iter_mut().zip(views).zip(&family.spans) {
                *span = span.with(self.served(unit, view.member, branch.depth, family.load, below));
            }
        }
        for (span, view) in branch.spans.iter_mut().zip(views) {
            *span = self.seen_from(parent, view, unit, &own, branch.arcs.weights[view.member]);
        }

        let place = self.class(unit.class).place;
        let is_in_one_place = unit.standby.is_none_or(|standby| self.class(standby).place == place);
        let serves_only_there = family.load.children == 0 || family.place == Some(place);
        branch.place = (is_in_one_place && serves_only_there).then_some(place);

        branch.tally = self.own_tally(unit, parent, branch.depth, family.load.children);
        let is_losable = self.clock.has_standbys && self.class(unit.class).is_in_losable_rack;
        branch.tally.exposed = usize::from(is_losable && is_in_one_place && !serves_only_there);
        branch.tally.faults += if self.guards_racks { branch.tally.exposed } else { 0 };
        branch.tally.add(family.tally);

        let children = unit.count + usize::from(unit.standby.is_some());
        branch.load = Load {
            children,
            weight: branch.arcs.weights[0][0] * children as f64,
            gateways: self.clock.processes(branch.depth, family.load.nodes),
            nodes: children + family.load.nodes,
        };
        Some(())
    }

    fn class(&self, class: ClassId) -> &Class {
        &self.classes.all[class]
    }

    fn arcs(&self, ends: [[Option<ClassId>; 2]; 2]) -> Option<Arcs> {
        let mut weights = [[0.0; 2]; 2];
        for (row, from) in weights.iter_mut().zip(ends[0]) {
            for (weight, to) in row.iter_mut().zip(ends[1]) {
                if let Some((from, to)) = from.zip(to) {
                    *weight = self.classes.weight(from, to)?;
                }
            }
        }
        Some(Arcs { ends, weights })
    }

    /// The nodes `below` a pool, from when one `member` of the pool has read the request.
    fn served(&self, pool: Unit, member: usize, depth: usize, load: Load, below: Span) -> Span {
        let Some(server) = pool.members()[member] else { return Span::default() };
        let send = self.class(server).send;
        let Some(clush) = &self.clock.clush else {
            return below.delayed(send * load.children as f64, self.scale);
        };

        let targets = self.clock.targets_of_member(pool.standby.map(|_| member), depth, load.nodes);
        let launches = ((load.children + load.gateways) * targets).div_ceil(load.nodes);
        let span = below.delayed(send * launches as f64, self.scale);

        // The direct targets that are past a process's window wait for a later wave.
        let direct = load.children.div_ceil(self.clock.processes(depth, load.nodes));
        if direct <= clush.window {
            return span;
        }
        let waves = direct.div_ceil(clush.window);
        let last_wave = Span::of(direct - (waves - 1) * clush.window);
        let mean_weight = load.weight / load.children as f64;
        let by_window = waves as f64 * mean_weight + send * clush.window as f64;
        span.with(last_wave.delayed(by_window, self.scale))
    }

    /// The unit's `own` spans, as one `view` of its parent has them.
    fn seen_from(
        &self,
        parent: Option<Unit>,
        view: &View,
        unit: Unit,
        own: &[Span],
        [to_relay, to_standby]: [f64; 2],
    ) -> Span {
        let by_relay = own[view.of_relay].delayed(to_relay, self.scale);
        let Some((parent, _)) = parent.zip(unit.standby) else { return by_relay };

        let as_leaf = Span::of(1).delayed(to_standby, self.scale);
        let Some(of_standby) = view.of_standby else { return by_relay.with(as_leaf) };
        // In the model a standby serves only after a loss, when the parent has one child fewer to send to.
        let spared = if self.clock.clush.is_some() { 0.0 } else { self.class(parent.class).send };
        by_relay.with(as_leaf).with(own[of_standby].delayed(to_standby - spared, self.scale))
    }

    fn own_tally(&self, unit: Unit, parent: Option<Unit>, depth: usize, children: usize) -> Tally {
        let is_relay = parent.is_some() && children > 0;
        let lacks_standby = self.clock.has_standbys && is_relay && unit.standby.is_none();
        let own = self.class(unit.class);
        let has_new_standby = unit.standby.is_some() && unit.standby != own.earlier_standby;
        let mut tally = Tally {
            recruits: usize::from(is_relay && !own.was_relay) + usize::from(has_new_standby),
            faults: usize::from(lacks_standby),
            relays: usize::from(is_relay),
            units: 1,
            ..Tally::default()
        };

        for member in unit.members().into_iter().flatten().map(|class| self.class(class)) {
            tally.faults += children.saturating_sub(member.fanout);
            tally.faults += unit.count * depth.saturating_sub(self.depth_limit);
            if let Some(parent) = parent.filter(|parent| !member.home.contains(&Some(parent.class)))
            {
                tally.moves += unit.count * usize::from(member.home != [None; 2]);
                tally.strays +=
                    unit.count * usize::from(member.place != self.class(parent.class).place);
            }
        }
        tally
    }
}
