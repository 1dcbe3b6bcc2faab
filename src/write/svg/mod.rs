//! The round as a timeline picture. Each node has a row, with bars for reading, sending and waiting,
//! and arrows for its messages.
//!
//! It paints its own page, light or dark as the viewer prefers, so it reads on any background.
//! The style has no CSS variables, which librsvg and resvg draw as black.

mod bars;
mod layout;

use std::collections::HashMap;
use std::io::{self, Write};

use bars::Bar;
use html_escape::encode_text;
use layout::{Layout, MARGIN, PLOT_WIDTH, ROW_HEIGHT, ROWS_TOP, text_width};

use super::number::with_unit;
use super::outline::{Outline, Row};
use super::shape::TreeShape;
use super::verdict;
use crate::model::{Network, NodeId, PlanNode, Round, Time, TimeUnit};
use crate::result::Solution;
use crate::support::counted;

/// From a row's middle to the edge of its reading bar.
const HALF_BAR: f64 = 5.0;
/// Past this many rows the axis is repeated below them.
const TALL: usize = 24;

pub(super) fn write(solution: &Solution, round: &Round, out: &mut impl Write) -> io::Result<()> {
    let Outline { rows, fold_note } = Outline::of(round, usize::MAX);
    let headline = verdict::times(solution).join(" ");
    let footer: Vec<_> = fold_note.into_iter().chain(assumptions(solution, round)).collect();

    let widest_line =
        footer.iter().chain([&headline]).map(|line| text_width(line)).fold(0.0, f64::max);
    let layout = Layout::new(&rows, round.round_time(), widest_line);
    let axis_bottom = layout.rows_bottom + if rows.len() > TALL { ROW_HEIGHT } else { 0.0 };
    let width = layout.width;
    let height = axis_bottom + MARGIN + footer.len() as f64 * ROW_HEIGHT;

    write_opening(width, height, &headline, out)?;
    let mut picture = Picture { out, layout: &layout, unit: round.network().unit() };
    picture.text("strong", MARGIN, 22.0, &headline, "")?;
    picture.legend(round.network().has_send_times())?;
    picture.background(rows.len())?;
    for (index, row) in rows.iter().enumerate() {
        picture.row(index, row)?;
    }
    picture.branches(&rows)?;
    picture.messages(&rows)?;
    for (index, line) in footer.iter().enumerate() {
        let y = axis_bottom + MARGIN + index as f64 * ROW_HEIGHT;
        picture.note(MARGIN, y, line)?;
    }
    writeln!(out, "</svg>")
}

/// Opens the picture, and writes its title, its style, the arrowheads and the blank page.
fn write_opening(width: f64, height: f64, headline: &str, out: &mut impl Write) -> io::Result<()> {
    let size = format!(r#"width="{width}" height="{height}""#);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="spamway" {size} viewBox="0 0 {width} {height}" role="img">"#
    )?;
    writeln!(out, "<title>{headline}</title>\n<style>\n{}</style>", include_str!("style.css"))?;

    for (id, class, side) in [("message", "soft", 7), ("critical", "hot", 10)] {
        let frame = format!(
            r#"markerUnits="userSpaceOnUse" markerWidth="{side}" markerHeight="{side}" viewBox="0 0 8 8""#
        );
        writeln!(
            out,
            r#"<marker id="{id}" {frame} refX="7" refY="4" orient="auto"><path class="{class}" d="M0 1L8 4L0 7z"/></marker>"#
        )?;
    }
    writeln!(out, r#"<rect class="page" {size} rx="6"/>"#)
}

/// What a reader needs to judge the picture: the unit, the costs and the star's time.
fn assumptions(solution: &Solution, round: &Round) -> [String; 2] {
    let network = round.network();
    let unit = round.network().unit();
    let range = |of_node: fn(&Network, NodeId) -> Time| {
        let times = || network.node_ids().map(|node| of_node(network, node));
        match [times().min(), times().max()].map(Option::unwrap_or_default) {
            [least, most] if least == most => most.to_string(),
            [least, most] => format!("{least} to {most}"),
        }
    };

    let star = match (TreeShape::of(round).star_time, solution.under_clush()) {
        // The headline gives the star's time under clush, so this line names the model.
        (Some(time), Some(_)) => {
            format!("In the model, a plain star takes {}.", with_unit(time, unit))
        }
        (Some(time), None) => format!("A plain star takes {}.", with_unit(time, unit)),
        (None, _) => "A plain star would lack a link.".to_owned(),
    };
    let costs = format!(
        "Times in {}: lag {}, send time {}, {} over each link.",
        unit.map_or("the input's unit".to_owned(), |unit| unit.to_string()),
        range(Network::lag),
        range(Network::send_time),
        counted(network.graph().trips() as usize, "round trip"),
    );
    [costs, star]
}

fn title(tooltip: &str) -> String {
    if tooltip.is_empty() {
        String::new()
    } else {
        format!("<title>{}</title>", encode_text(tooltip))
    }
}

type Point = (f64, f64);

/// Where and when a message is sent, or arrives.
struct MessageEnd<'a> {
    node: PlanNode<'a>,
    time: Time,
    y: f64,
}

struct Picture<'a, W> {
    out: &'a mut W,
    layout: &'a Layout,
    unit: Option<TimeUnit>,
}

impl<W: Write> Picture<'_, W> {
    fn legend(&mut self, has_send_times: bool) -> io::Result<()> {
        let mut x = MARGIN;
        let y = 48.0;
        for entry in ["reading", "sending", "waiting", "request", "reply", "* critical path"] {
            let right = x + 26.0;
            match entry {
                "sending" if !has_send_times => continue,
                "sending" => self.bar("send", [x, right], y, "")?,
                "reading" => self.bar("read", [x, right], y, "")?,
                "waiting" => self.bar("wait", [x, right], y, "")?,
                _ => {
                    let is_critical = entry.starts_with('*');
                    let is_reply = entry == "reply";
                    self.arrow(is_critical, is_reply, [(x, y), (right, y)], "")?;
                }
            }
            self.note(x + 32.0, y, entry)?;
            x += 56.0 + text_width(entry);
        }
        Ok(())
    }

    fn background(&mut self, row_count: usize) -> io::Result<()> {
        let layout = self.layout;
        for row in (0..row_count).step_by(2) {
            let top = layout.y(row) - ROW_HEIGHT / 2.0;
            let width = layout.width;
            writeln!(
                self.out,
                r#"<rect class="stripe" y="{top}" width="{width}" height="{ROW_HEIGHT}"/>"#
            )?;
        }

        let above = ROWS_TOP - 12.0;
        let axis = self.unit.map_or("time".to_owned(), |unit| format!("time ({unit})"));
        self.note(MARGIN, above, &axis)?;
        if let Some(x) = layout.leaves_x {
            self.note(x, above, "leaves")?;
        }

        // A viewer can mark a moment in this frame, which spans the round.
        let bottom = layout.rows_bottom;
        let (left, height) = (layout.x(Time::ZERO), bottom - ROWS_TOP);
        let frame =
            format!(r#"x="{left:.1}" y="{ROWS_TOP}" width="{PLOT_WIDTH}" height="{height}""#);
        writeln!(self.out, r#"<rect id="plot" {frame} fill="none"/>"#)?;

        for &tick in &layout.ticks {
            let x = layout.x(tick);
            writeln!(
                self.out,
                r#"<line class="grid" x1="{x:.1}" y1="{ROWS_TOP}" x2="{x:.1}" y2="{bottom}"/>"#
            )?;

            let label = tick.to_string();
            let left = x - text_width(&label) / 2.0;
            self.note(left, above, &label)?;
            if row_count > TALL {
                self.note(left, bottom + 12.0, &label)?;
            }
        }
        Ok(())
    }

    fn row(&mut self, index: usize, row: &Row) -> io::Result<()> {
        let y = self.layout.y(index);
        let label = row.title(layout::shortened);
        let x = self.layout.label_x(row.level);
        if row.is_critical {
            self.text("hot strong", MARGIN, y, "*", "")?;
        }

        let Some(node) = row.node else {
            return self.note(x, y, &label);
        };
        if let Some(x) = self.layout.leaves_x
            && !row.leaves.is_empty()
        {
            self.text("name", x, y, &layout::shortened(&row.leaves), &row.leaves)?;
        }

        let name = node.shown();
        let received = node.request_received();
        let replied = node.reply_sent();
        let lag = with_unit(node.lag(), self.unit);
        let slack = with_unit(node.slack(), self.unit);
        let tooltip = format!(
            "{name}: lag {lag}, gets the request at {received}{}, replies at {replied}, slack {slack}",
            verdict::sending(node)
        );
        self.text(if row.is_critical { "hot strong" } else { "name" }, x, y, &label, &tooltip)?;

        for Bar { class, from, to, activity } in bars::of(node, self.layout) {
            let tooltip = format!("{name} {activity} from {from} to {}", with_unit(to, self.unit));
            self.bar(class, [self.layout.x(from), self.layout.x(to)], y, &tooltip)?;
        }
        Ok(())
    }

    /// A line from each name to those of its children. The critical ones come last, to lie on top.
    fn branches(&mut self, rows: &[Row]) -> io::Result<()> {
        let mut paths = [String::new(), String::new()];
        let mut last_at_level = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            last_at_level.truncate(row.level);
            if let Some(&parent) = last_at_level.last() {
                let left = self.layout.stem_x(row.level - 1);
                let right = self.layout.label_x(row.level) - 1.5;
                let top = self.layout.y(parent) + ROW_HEIGHT / 3.0;
                let y = self.layout.y(index);
                paths[usize::from(row.is_critical)] +=
                    &format!("M{left:.1} {top:.1}V{y}H{right:.1}");
            }
            last_at_level.push(index);
        }

        for (class, path) in ["branch", "branch critical"].iter().zip(paths) {
            if !path.is_empty() {
                writeln!(self.out, r#"<path class="{class}" d="{path}"/>"#)?;
            }
        }
        Ok(())
    }

    /// The critical messages come last, to lie on top.
    fn messages(&mut self, rows: &[Row]) -> io::Result<()> {
        let mut y_of = HashMap::new();
        for (index, row) in rows.iter().enumerate() {
            if let Some(node) = row.node {
                y_of.insert(node.id, self.layout.y(index));
            }
        }

        for is_critical in [false, true] {
            for row in rows.iter().filter(|row| row.is_critical == is_critical) {
                let Some(node) = row.node else { continue };
                let Some(parent) = node.parent() else { continue };
                let Some(parent_y) = y_of.get(&parent.id) else { continue };
                let above = parent_y + HALF_BAR;
                let below = y_of[&node.id] - HALF_BAR;

                let request = [
                    MessageEnd { node: parent, time: parent.requests_sent(), y: above },
                    MessageEnd { node, time: node.request_received(), y: below },
                ];
                self.message(is_critical, false, request)?;

                let reply = [
                    MessageEnd { node, time: node.reply_sent(), y: below },
                    MessageEnd { node: parent, time: node.reply_arrived(), y: above },
                ];
                self.message(is_critical, true, reply)?;
            }
        }
        Ok(())
    }

    fn message(
        &mut self,
        is_critical: bool,
        is_reply: bool,
        [from, to]: [MessageEnd; 2],
    ) -> io::Result<()> {
        let kind = if is_reply { "Reply" } else { "Request" };
        let tooltip = format!(
            "{kind} from {} to {}: sent at {}, arrives at {}",
            from.node.shown(),
            to.node.shown(),
            from.time,
            with_unit(to.time, self.unit)
        );
        let ends = [from, to].map(|end| (self.layout.x(end.time), end.y));
        self.arrow(is_critical, is_reply, ends, &tooltip)
    }

    fn arrow(
        &mut self,
        is_critical: bool,
        is_reply: bool,
        [(x1, y1), (x2, y2)]: [Point; 2],
        tooltip: &str,
    ) -> io::Result<()> {
        let kind = if is_critical { "critical" } else { "message" };
        let direction = if is_reply { "reply" } else { "request" };
        let ends = format!(r#"x1="{x1:.1}" y1="{y1}" x2="{x2:.1}" y2="{y2}""#);
        writeln!(
            self.out,
            r#"<line class="{kind} {direction}" {ends} marker-end="url(#{kind})">{}</line>"#,
            title(tooltip)
        )
    }

    /// A bar of no length still shows as a sliver.
    fn bar(
        &mut self,
        class: &str,
        [left, right]: [f64; 2],
        y: f64,
        tooltip: &str,
    ) -> io::Result<()> {
        let height = if class == "wait" { HALF_BAR } else { 2.0 * HALF_BAR };
        let top = y - height / 2.0;
        let width = (right - left).max(1.5);
        let frame = format!(r#"x="{left:.1}" y="{top}" width="{width:.1}" height="{height}""#);
        writeln!(self.out, r#"<rect class="{class}" {frame}>{}</rect>"#, title(tooltip))
    }

    fn text(
        &mut self,
        class: &str,
        x: f64,
        middle: f64,
        text: &str,
        tooltip: &str,
    ) -> io::Result<()> {
        let y = middle + 4.0;
        let text = encode_text(text);
        writeln!(
            self.out,
            r#"<text class="{class}" x="{x:.1}" y="{y}">{text}{}</text>"#,
            title(tooltip)
        )
    }

    /// Text in the soft colour, with no tooltip.
    fn note(&mut self, x: f64, middle: f64, text: &str) -> io::Result<()> {
        self.text("soft", x, middle, text, "")
    }
}
