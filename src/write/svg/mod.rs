//! The round as a timeline. Each node has a row, with bars for its work and arrows for its messages.
//!
//! It paints its own page, light or dark as the viewer prefers, so it reads on any background.
//! The style has no CSS variables, which librsvg and resvg draw as black.

mod layout;

use std::collections::HashMap;
use std::io::{self, Write};

use html_escape::encode_text;
use itertools::Itertools;
use layout::{Layout, MARGIN, ROW_HEIGHT, ROWS_TOP, text_width};

use super::number::with_unit;
use super::outline::{Outline, Row};
use super::shape::TreeShape;
use super::verdict;
use crate::model::{Network, NodeId, Round, Solution, Time, TimeUnit};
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
    let (width, height) = (layout.width, axis_bottom + MARGIN + footer.len() as f64 * ROW_HEIGHT);

    let size = format!(r#"width="{width}" height="{height}""#);
    let frame = format!(r#"class="spamway" {size} viewBox="0 0 {width} {height}" role="img""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {frame}>"#)?;
    writeln!(out, "<title>{headline}</title>\n<style>\n{}</style>", include_str!("style.css"))?;
    for (id, class, size) in [("message", "soft", 7), ("critical", "hot", 10)] {
        let size = format!(r#"markerWidth="{size}" markerHeight="{size}""#);
        write!(out, r#"<marker id="{id}" markerUnits="userSpaceOnUse" {size} viewBox="0 0 8 8" "#)?;
        write!(out, r#"refX="7" refY="4" orient="auto">"#)?;
        writeln!(out, r#"<path class="{class}" d="M0 1L8 4L0 7z"/></marker>"#)?;
    }
    writeln!(out, r#"<rect class="page" {size} rx="6"/>"#)?;

    let mut picture = Picture { out, layout: &layout, unit: round.network().unit() };
    picture.text("strong", MARGIN, 22.0, &headline, "")?;
    picture.legend(round.network().has_send_times())?;
    picture.background(rows.len())?;
    for (index, row) in rows.iter().enumerate() {
        picture.row(index, row)?;
    }
    picture.branches(&rows)?;
    picture.messages(&rows)?;
    for (line, text) in (0..).zip(&footer) {
        picture.note(MARGIN, axis_bottom + MARGIN + f64::from(line) * ROW_HEIGHT, text)?;
    }
    writeln!(out, "</svg>")
}

/// What a review would ask: the unit, the costs and the star's time.
fn assumptions(solution: &Solution, round: &Round) -> [String; 2] {
    let (network, unit) = (round.network(), round.network().unit());
    let range = |of_node: fn(&Network, NodeId) -> Time| {
        let times = || network.node_ids().map(|node| of_node(network, node));
        match [times().min(), times().max()].map(Option::unwrap_or_default) {
            [least, most] if least == most => most.to_string(),
            [least, most] => format!("{least} to {most}"),
        }
    };
    // Under clush, the headline has the star's time too.
    let star = if solution.clush.is_some() { "In the model, a plain star" } else { "A plain star" };
    let star = match TreeShape::of(round).star_time {
        Some(time) => format!("{star} takes {}.", with_unit(time, unit)),
        None => "A plain star would lack a link.".to_owned(),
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
type Drawn = io::Result<()>;

struct Picture<'a, W> {
    out: &'a mut W,
    layout: &'a Layout,
    unit: Option<TimeUnit>,
}

impl<W: Write> Picture<'_, W> {
    fn legend(&mut self, has_send_times: bool) -> Drawn {
        let (mut x, y) = (MARGIN, 48.0);
        for entry in ["reading", "sending", "waiting", "request", "reply", "* critical path"] {
            let (is_critical, is_reply, right) =
                (entry.starts_with('*'), entry == "reply", x + 26.0);
            match entry {
                "sending" if !has_send_times => continue,
                "sending" => self.bar("send", [x, right], y, "")?,
                "reading" => self.bar("read", [x, right], y, "")?,
                "waiting" => self.bar("wait", [x, right], y, "")?,
                _ => self.arrow(is_critical, is_reply, [(x, y), (right, y)], "")?,
            }
            self.note(x + 32.0, y, entry)?;
            x += 56.0 + text_width(entry);
        }
        Ok(())
    }

    fn background(&mut self, row_count: usize) -> Drawn {
        let layout = self.layout;
        for row in (0..row_count).step_by(2) {
            let (top, width) = (layout.y(row) - ROW_HEIGHT / 2.0, layout.width);
            let frame = format!(r#"y="{top}" width="{width}" height="{ROW_HEIGHT}""#);
            writeln!(self.out, r#"<rect class="stripe" {frame}/>"#)?;
        }
        let (above, bottom) = (ROWS_TOP - 12.0, layout.rows_bottom);
        let axis = self.unit.map_or("time".to_owned(), |unit| format!("time ({unit})"));
        self.note(MARGIN, above, &axis)?;
        if let Some(x) = layout.leaves_x {
            self.note(x, above, "leaves")?;
        }
        for &tick in &layout.ticks {
            let (x, label) = (layout.x(tick), tick.to_string());
            let ends = format!(r#"x1="{x:.1}" y1="{ROWS_TOP}" x2="{x:.1}" y2="{bottom}""#);
            writeln!(self.out, r#"<line class="grid" {ends}/>"#)?;
            for y in [above].into_iter().chain((row_count > TALL).then_some(bottom + 12.0)) {
                self.note(x - text_width(&label) / 2.0, y, &label)?;
            }
        }
        Ok(())
    }

    fn row(&mut self, index: usize, row: &Row) -> Drawn {
        let (y, label) = (self.layout.y(index), row.title(layout::shortened));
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
        let (name, received, replied) = (node.shown(), node.request_received(), node.reply_sent());
        let (lag, slack) = (with_unit(node.lag(), self.unit), with_unit(node.slack(), self.unit));
        let tooltip = format!(
            "{name}: lag {lag}, gets the request at {received}{}, replies at {replied}, slack {slack}",
            verdict::sending(node)
        );
        self.text(if row.is_critical { "hot strong" } else { "name" }, x, y, &label, &tooltip)?;

        let mut span = |class, from: Time, to: Time, what: &str| {
            let tooltip = format!("{name} {what} from {from} to {}", with_unit(to, self.unit));
            self.bar(class, [self.layout.x(from), self.layout.x(to)], y, &tooltip)
        };
        if node.descendants() > 0 {
            let last_arrival = replied.saturating_sub(node.lag());
            span("wait", node.requests_sent(), last_arrival, "waits for replies")?;
            if node.sending() > Time::ZERO {
                span("send", node.request_read(), node.requests_sent(), "sends to its children")?;
            }
            span("read", last_arrival, replied, "reads its last reply")?;
        }
        if node.depth() > 0 {
            span("read", received, node.request_read(), "reads the request")?;
        }
        Ok(())
    }

    /// A line from each name to those of its children. The critical ones come last, to lie on top.
    fn branches(&mut self, rows: &[Row]) -> Drawn {
        let (mut paths, mut last_at_level) = ([String::new(), String::new()], Vec::new());
        for (index, row) in rows.iter().enumerate() {
            last_at_level.truncate(row.level);
            if let Some(&parent) = last_at_level.last() {
                let (left, right) =
                    (self.layout.stem_x(row.level - 1), self.layout.label_x(row.level) - 1.5);
                let (top, y) = (self.layout.y(parent) + ROW_HEIGHT / 3.0, self.layout.y(index));
                paths[usize::from(row.is_critical)] +=
                    &format!("M{left:.1} {top:.1}V{y}H{right:.1}");
            }
            last_at_level.push(index);
        }
        for (class, path) in
            ["branch", "branch critical"].iter().zip(paths).filter(|(_, path)| !path.is_empty())
        {
            writeln!(self.out, r#"<path class="{class}" d="{path}"/>"#)?;
        }
        Ok(())
    }

    /// The critical messages come last, to lie on top.
    fn messages(&mut self, rows: &[Row]) -> Drawn {
        let rows = rows.iter().enumerate().filter_map(|(index, row)| Some((index, row, row.node?)));
        let y_of: HashMap<_, _> =
            rows.clone().map(|(index, _, node)| (node.id, self.layout.y(index))).collect();
        for (_, row, node) in rows.sorted_by_key(|(_, row, _)| row.is_critical) {
            let Some(parent) = node.parent().filter(|parent| y_of.contains_key(&parent.id)) else {
                continue;
            };
            let (above, below) = (y_of[&parent.id] + HALF_BAR, y_of[&node.id] - HALF_BAR);
            let request =
                [(parent, parent.requests_sent(), above), (node, node.request_received(), below)];
            let reply = [(node, node.reply_sent(), below), (parent, node.reply_arrived(), above)];
            for (kind, ends @ [(from, sent, _), (to, arrives, _)]) in
                [("Request", request), ("Reply", reply)]
            {
                let (from, to, arrives) = (from.shown(), to.shown(), with_unit(arrives, self.unit));
                let tooltip =
                    format!("{kind} from {from} to {to}: sent at {sent}, arrives at {arrives}");
                let ends = ends.map(|(_, time, y)| (self.layout.x(time), y));
                self.arrow(row.is_critical, kind == "Reply", ends, &tooltip)?;
            }
        }
        Ok(())
    }

    fn arrow(&mut self, is_critical: bool, is_reply: bool, ends: [Point; 2], tip: &str) -> Drawn {
        let kind = if is_critical { "critical" } else { "message" };
        let (direction, [(x1, y1), (x2, y2)]) = (if is_reply { "reply" } else { "request" }, ends);
        let ends =
            format!(r#"x1="{x1:.1}" y1="{y1}" x2="{x2:.1}" y2="{y2}" marker-end="url(#{kind})""#);
        writeln!(self.out, r#"<line class="{kind} {direction}" {ends}>{}</line>"#, title(tip))
    }

    /// A bar of no length still shows as a sliver.
    fn bar(&mut self, class: &str, [left, right]: [f64; 2], y: f64, tooltip: &str) -> Drawn {
        let height = if class == "wait" { HALF_BAR } else { 2.0 * HALF_BAR };
        let (top, width) = (y - height / 2.0, (right - left).max(1.5));
        let frame = format!(r#"x="{left:.1}" y="{top}" width="{width:.1}" height="{height}""#);
        writeln!(self.out, r#"<rect class="{class}" {frame}>{}</rect>"#, title(tooltip))
    }

    fn text(&mut self, class: &str, x: f64, middle: f64, text: &str, tooltip: &str) -> Drawn {
        let (y, text, title) = (middle + 4.0, encode_text(text), title(tooltip));
        writeln!(self.out, r#"<text class="{class}" x="{x:.1}" y="{y}">{text}{title}</text>"#)
    }

    fn note(&mut self, x: f64, middle: f64, text: &str) -> Drawn {
        self.text("soft", x, middle, text, "")
    }
}
