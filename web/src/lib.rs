//! The page's door to the core. It only converts: `page/protocol.ts` has the types of the JSON.

mod drawing;
mod offers;
mod round;
mod tree;
mod view;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use drawing::Opened;
use serde_json::{Value, json};
use spamway::{
    Choice, Error, Input, Network, NoteKind, Outcome, PlanFormat, ReadOptions, Request, Setting,
    Settings, Stage, Time, Watcher,
};
use tree::Tree;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(stage: &str, done: f64);
}

struct Progress;

impl Watcher for Progress {
    fn progress(&self, stage: Stage, done: f64) {
        report_progress(if stage == Stage::Reading { "Reading" } else { "Searching" }, done);
    }
}

/// The settings and the formats, from which the page builds its form.
#[wasm_bindgen]
pub fn description() -> String {
    // These serve `--keep` and the terminal, and the page has neither.
    let is_offered = |setting: &&Setting| {
        !setting.is_for_check()
            && !["within", "ignore-settings", "verbose"].contains(&setting.option)
    };
    let settings: Vec<_> = Settings::ALL.iter().filter(is_offered).map(describe).collect();
    let formats: Vec<_> = PlanFormat::CHOICES.iter().map(|choice| choice.0).collect();
    json!({"version": env!("CARGO_PKG_VERSION"), "settings": settings, "formats": formats})
        .to_string()
}

fn describe(setting: &Setting) -> Value {
    let words: Vec<_> = setting.choices().into_iter().map(|[word, _]| word).collect();
    json!({
        "option": setting.option,
        "group": setting.group,
        "help": setting.help,
        "isFlag": setting.value_name.is_empty(),
        "words": words,
    })
}

/// The text of a file as the command would decode it, unless the command would refuse to.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    Input::from_bytes("", bytes).into_text().ok()
}

/// What the input is when it is read with no options: `contest`, `network`, `hosts`, or none of those.
#[wasm_bindgen]
pub fn recognise(bytes: Vec<u8>) -> Option<String> {
    let input = || Input::from_bytes("", bytes.clone());
    let options = ReadOptions::default();

    // Any numbers are valid names of hosts, but are likelier a contest file with a slip in it.
    let has_words =
        |hosts: &Network| hosts.nodes().take(100).all(|host| host.name().parse::<f64>().is_err());
    let kind = match Network::read(input(), &options) {
        Ok(network) if network.is_contest() => "contest",
        Ok(_) => "network",
        Err(_) => {
            Network::read_hosts(input(), None, &options).ok().filter(has_words).map(|_| "hosts")?
        }
    };
    Some(kind.to_owned())
}

/// One call of `spamway plan`, and its outcome once it has been solved.
#[wasm_bindgen]
#[derive(Default)]
pub struct Call {
    networks: Vec<(String, Vec<u8>)>,
    hosts: Option<(String, Vec<u8>)>,
    options: BTreeMap<String, String>,
    best: Option<Outcome>,
}

#[wasm_bindgen]
impl Call {
    /// `options` is a JSON object of long options and their values as text.
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str) -> Result<Call, JsError> {
        Ok(Call { options: serde_json::from_str(options)?, ..Call::default() })
    }

    #[wasm_bindgen(js_name = addNetwork)]
    pub fn add_network(&mut self, name: String, bytes: Vec<u8>) {
        self.networks.push((name, bytes));
    }

    #[wasm_bindgen(js_name = setHosts)]
    pub fn set_hosts(&mut self, name: String, bytes: Vec<u8>) {
        self.hosts = Some((name, bytes));
    }

    /// Gives an `Answer` or a `Refusal`. `topology` is the name under which a `topology.conf` is saved.
    pub fn solve(&mut self, topology: &str) -> String {
        let topology = self.hosts.as_ref().map(|_| Path::new(topology));
        match self.request().map_err(Into::into).and_then(Request::solve) {
            Ok(outcome) => view::answer(self.best.insert(outcome), topology),
            Err(failure) => view::refusal(&failure),
        }
        .to_string()
    }

    /// Gives the `Round` of a `tree`, or a `Refusal`. `opened` is JSON, with pairs of a node and a count.
    pub fn draw(&self, tree: &str, opened: &str) -> Result<String, JsError> {
        let best = self.best()?;
        let opened = Opened::from_iter(serde_json::from_str::<Vec<(usize, usize)>>(opened)?);
        let tree = self.tree(tree)?;
        let moved = tree.moved_from(&Tree::best_of(best));
        let draw = |solution| round::round(solution, &opened, &moved, self.hosts.is_some());

        let own = (!moved.is_empty()).then(|| best.with_parents(&tree.parents)).transpose();
        Ok(match &own {
            Ok(own) => draw(own.as_ref().unwrap_or(best.solution())),
            Err(error) => view::refusal(&error.clone().into()),
        }
        .to_string())
    }

    /// Gives the `Offers` for a `node` of the `tree`.
    pub fn offers(&self, tree: &str, node: usize, drawn: Vec<usize>) -> Result<String, JsError> {
        let drawn = drawn.into_iter().collect();
        Ok(offers::offers(self.best()?, &self.tree(tree)?, node, &drawn).to_string())
    }

    /// The `tree` in which the `node` has that `parent`.
    #[wasm_bindgen(js_name = withParent)]
    pub fn with_parent(&self, tree: &str, node: usize, parent: usize) -> Result<String, JsError> {
        let tree = self.tree(tree)?.with_parent(node, parent);
        Ok(if tree == Tree::best_of(self.best()?) { String::new() } else { tree.text() })
    }

    /// Gives a `Saved`: the best plan in that format, and what the command would say of the file.
    pub fn write(&self, format: &str) -> Result<String, JsError> {
        let format = PlanFormat::from_word(format)?;
        let mut solution = self.best()?.solution();
        let mut remarks = Vec::new();

        // Where nothing takes any time, the command plans a topology.conf for clush.
        let for_format;
        if format == PlanFormat::ClusterShell && solution.round_time() == Time::ZERO {
            let mut request = self.request()?;
            request.format = Some(format);
            for_format = request.solve()?;
            solution = for_format.solution();
            let notes =
                for_format.notes().iter().filter(|note| note.kind() == NoteKind::Assumption);
            remarks.extend(notes.map(ToString::to_string).chain(solution.describe_clush()));
        }

        remarks.extend(solution.warnings_for(format).iter().map(ToString::to_string));
        remarks.extend(solution.notes_for(format));
        Ok(match round::written(|out| solution.write_plan(format, out)) {
            Ok(text) => json!({"text": text, "remarks": remarks}),
            Err(refusal) => json!({"text": null, "remarks": [refusal.to_string()]}),
        }
        .to_string())
    }
}

impl Call {
    fn request(&self) -> Result<Request, Error> {
        let source =
            |(name, bytes): &(String, Vec<u8>)| Input::from_bytes(name, bytes.clone()).into();
        let mut request = Request::default();
        request.networks = self.networks.iter().map(source).collect();
        request.hosts = self.hosts.as_ref().map(source);
        request.watcher = Some(Arc::new(Progress));
        for setting in Settings::ALL {
            if let Some(text) = self.options.get(setting.option) {
                setting.set(&mut request.settings, text)?;
            }
        }
        Ok(request)
    }

    /// An empty text is the best tree. A text that is no tree gives one with no nodes, which the core refuses.
    fn tree(&self, text: &str) -> Result<Tree, JsError> {
        let best = self.best()?;
        let count = best.network().node_count();
        Ok(match text {
            "" => Tree::best_of(best),
            _ => Tree::parse(text, count).unwrap_or(Tree { parents: vec![None; count] }),
        })
    }

    fn best(&self) -> Result<&Outcome, JsError> {
        self.best.as_ref().ok_or_else(|| JsError::new("there is no plan yet"))
    }
}
