//! What the readers of named nodes fill in, and the checks that take the whole of it.

use std::collections::BTreeMap;

use super::figures::{Figures, is_zero, latency_between, unit_of, value_of};
use super::names::check_quoted_name;
use crate::model::{
    FailureRecord, Gaps, LinkRule, Measurement, Network, NetworkBuilder, NodeId, Openings, Origin,
    Time, TimeUnit,
};
use crate::read::options::{Format, ReadOptions};
use crate::read::text::Cell;
use crate::support::{Error, Result, Stage, Warning, WarningKind, Watch, counted, quoted};

pub(crate) const NO_LATENCY_HELP: &str = "`--latency T` gives one to the links that have none";

pub(crate) struct Reading<'a> {
    pub text: &'a str,
    pub options: &'a ReadOptions,
    pub builder: NetworkBuilder,
    pub figures: Figures<'a>,
    pub warnings: Vec<Warning>,
    /// The fields that were taken for a link, if the format has fields.
    pub fields: Option<String>,
    /// Whether only the latency is a field, and the ends are not.
    pub takes_weight_alone: bool,
    /// How many zeros of a matrix were taken as no measurement.
    pub dropped_zeros: usize,
    pub gaps: Gaps,
    /// The lines that lost half of their pings or more, but not all. Each is also among the gaps.
    pub lossy_lines: Vec<Measurement>,
    /// The nodes that failed in this input, though they may have links.
    pub failed_hosts: Vec<NodeId>,
    /// The hosts that refused the login, and that the input names nowhere else.
    pub absent_refusers: Vec<String>,
    own_figures: Vec<(NodeId, Time, Option<TimeUnit>)>,
    default_rule: LinkRule,
    /// A file that is split by semicolons has commas as its decimal marks.
    pub has_semicolons: bool,
}

/// A reading that no longer needs the text, so that the text can be freed before the network is made.
pub(crate) struct Unbuilt {
    builder: NetworkBuilder,
    rule: LinkRule,
    round_trips: bool,
    lossy_lines: Vec<Measurement>,
    failed_hosts: Vec<NodeId>,
    origin: Origin,
}

impl<'a> Reading<'a> {
    pub fn new(text: &'a str, options: &'a ReadOptions, warnings: Vec<Warning>) -> Reading<'a> {
        Reading {
            text,
            options,
            builder: NetworkBuilder::new(),
            figures: Figures::new(text),
            warnings,
            fields: None,
            takes_weight_alone: false,
            dropped_zeros: 0,
            gaps: Gaps::default(),
            lossy_lines: Vec::new(),
            failed_hosts: Vec::new(),
            absent_refusers: Vec::new(),
            own_figures: Vec::new(),
            default_rule: LinkRule::Either,
            has_semicolons: false,
        }
    }

    pub fn watch(&self) -> Watch<'a> {
        self.options.watch()
    }

    pub fn unexpected(&self, expected: &str, cell: &Cell) -> Error {
        Error::expected(expected, quoted(cell.text())).at(self.text, cell.span.clone())
    }

    /// Takes the value of a graph's `directed` key.
    pub fn set_directed(&mut self, value: &Cell) -> Result<()> {
        match &*value.text().to_lowercase() {
            "true" | "1" => self.default_rule = LinkRule::Listed,
            "false" | "0" => {}
            _ => return Err(self.unexpected("true or false, or 1 or 0, for `directed`", value)),
        }
        Ok(())
    }

    /// Adds the link that one entry of a matrix stands for, if it stands for any.
    #[inline]
    pub fn add_entry(&mut self, [from, to]: [NodeId; 2], cell: &Cell) -> Result<()> {
        if from == to {
            self.add_own_figure(from, cell.text());
            return Ok(());
        }
        let what = || latency_between(self.builder.name(from), self.builder.name(to));
        match self.figures.read_entry(cell, what)? {
            // A figure that only rounds to zero is still a measurement.
            Some(Time::ZERO) if is_zero(cell.text()) && !self.options.zero_links => {
                self.dropped_zeros += 1;
                self.gaps.add([from, to]);
            }
            Some(latency) => self.builder.add_link(from, to, latency),
            None => self.gaps.add([from, to]),
        }
        Ok(())
    }

    /// Adds a listed link, if its `cell` has a measurement or there is a `default`.
    pub fn add_listed(
        &mut self,
        [from, to]: [NodeId; 2],
        cell: &Cell,
        default: Option<Time>,
    ) -> Result<()> {
        if from == to {
            self.add_own_figure(from, cell.text());
            return Ok(());
        }
        if self.builder.link_count() % 4096 == 4095 {
            self.watch().report(Stage::Reading, cell.span.start, self.text.len());
        }
        let what = || latency_between(self.builder.name(from), self.builder.name(to));
        let latency = self.figures.read_listed(cell, default, what)?;
        self.add_tried([from, to], latency);
        self.builder.check_size()
    }

    /// Adds a link that the input lists, with its `latency` if it has one.
    #[inline]
    pub fn add_tried(&mut self, [from, to]: [NodeId; 2], latency: Option<Time>) {
        match latency {
            Some(latency) => self.builder.add_link(from, to, latency),
            None => self.gaps.add([from, to]),
        }
    }

    /// Keeps the figure from a node to itself. Text that is no figure is ignored, and is never an error.
    pub fn add_own_figure(&mut self, node: NodeId, figure: &str) {
        if let Some(time) = value_of(figure) {
            self.own_figures.push((node, time, unit_of(figure)));
        }
    }

    pub fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(Warning::new(kind, message));
    }

    /// Refuses a guess that an ordinary file could make wrong, unless the user has named the `format`.
    pub fn refuse_unless_named(&self, format: Format, doubt: Error) -> Result<()> {
        if self.options.format == Some(format) {
            return Ok(());
        }
        let way_on = format!("`--from {}` reads it as it stands", format.word());
        let help = doubt.help().map_or(way_on.clone(), |help| format!("{help}; {way_on}"));
        Err(doubt.with_help(help))
    }

    /// The node that a string or a number of JSON names.
    pub fn add_node(&mut self, cell: &Cell) -> Result<NodeId> {
        let known = self.builder.node_count();
        let node = self.builder.add_node(cell.text());
        if self.builder.node_count() > known && !self.options.gives_ends() {
            check_quoted_name(self.text, cell)?;
        }
        Ok(node)
    }

    pub fn finish(mut self, format: Format) -> Result<Unbuilt> {
        self.warn_of_zeros();
        self.warnings.extend(self.builder.letter_case_warning());
        let options = self.options;
        let mut warnings = self.warnings;
        let openings = Openings {
            end_fields: self.fields.is_some() && !self.takes_weight_alone,
            weight_field: self.fields.is_some() || self.takes_weight_alone,
            latency: self.figures.has_taken_default,
        };

        let round_trips = options.round_trips || format == Format::Fping;
        let round_trip_warning = if round_trips { None } else { self.figures.round_trip_warning() };
        let mut unit = None;
        self.figures.finish(self.has_semicolons, &mut unit, &mut warnings)?;
        warnings.extend(round_trip_warning);

        for (node, figure, own_unit) in self.own_figures {
            let figure = match own_unit.zip(unit).filter(|(own, common)| own != common) {
                Some((own, common)) => {
                    figure.to_duration(own).and_then(|time| Time::from_duration(time, common))
                }
                None => Ok(figure),
            };
            if let Ok(figure) = figure {
                self.builder.add_link(node, node, figure);
            }
        }

        let origin = Origin {
            format: format.description(),
            fields: self.fields,
            has_fixed_layout: matches!(format, Format::Matrix | Format::Fping),
            openings,
            unit,
            warnings,
            gaps: self.gaps.into(),
            absent_refusers: self.absent_refusers,
            has_only_round_trips: format == Format::Fping,
            ..Origin::unnamed()
        };
        Ok(Unbuilt {
            builder: self.builder,
            rule: options.links.unwrap_or(self.default_rule),
            round_trips,
            lossy_lines: self.lossy_lines,
            failed_hosts: self.failed_hosts,
            origin,
        })
    }

    /// A failed ping is often written as 0. A list keeps it as a link, since a 0 there may be real.
    fn warn_of_zeros(&mut self) {
        let mut warn =
            |message| self.warnings.push(Warning::new(WarningKind::MissingMeasurement, message));
        if self.dropped_zeros > 0 {
            let zeros = counted(self.dropped_zeros, "zero");
            warn(format!(
                "took {zeros} off the diagonal as no measurement; `--zero-links` keeps them as links"
            ));
        }

        let mut kept = self.builder.zero_links();
        if !self.options.zero_links
            && let Some(ends) = kept.next()
        {
            let [from, to] = ends.map(|end| quoted(self.builder.name(end)));
            let links = counted(1 + kept.count(), "link");
            warn(format!(
                "kept {links} with a latency of zero, first from {from} to {to}; leave the figure empty if a ping failed, or confirm it with `--zero-links`"
            ));
        }
    }
}

impl Unbuilt {
    pub fn build(mut self, options: &ReadOptions) -> Result<Network> {
        self.builder.set_common_lag(options.lag);
        self.builder.add_lossy_lines(self.lossy_lines, &mut self.origin);
        let mut network = self.builder.finish(self.rule)?;
        network.set_round_trips(self.round_trips);
        *network.origin_mut() = self.origin;

        let mut records = BTreeMap::new();
        for host in self.failed_hosts {
            records.insert(host, FailureRecord::ONE_OF_ONE);
        }
        network.ban_failing_hosts(records);

        let unsteady = unsteady_warning(&network);
        network.origin_mut().warnings.extend(unsteady);
        Ok(network)
    }
}

/// The quickest of a direction's repeats counts. That is right for parallel links, but not for pings.
fn unsteady_warning(network: &Network) -> Option<Warning> {
    let mut unsteady = network.graph().unsteady();
    let directions = counted(unsteady.len(), "direction");
    let (ends, [quickest, slowest]) = unsteady.next()?;
    let [from, to] = ends.map(|end| network.shown(end));
    let message = format!(
        "took the quickest of repeats that differ much in {directions}, such as {from} → {to} ({quickest} to {slowest}); if they are repeated measurements, `--percentile 90` gives a plan that holds up better"
    );
    Some(Warning::new(WarningKind::UnsteadyRepeats, message))
}
