//! The page's door to the core. It only converts: `page/protocol.ts` has the types of the JSON.

mod view;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::{Value, json};
use spamway::{
    Choice, Error, Input, NoteKind, Outcome, PlanFormat, Request, Round, Setting, Settings, Stage,
    Time, Watcher,
};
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

    /// Gives an `Answer` or a `Refusal`.
    pub fn solve(&mut self) -> String {
        match self.request().map_err(Into::into).and_then(Request::solve) {
            Ok(outcome) => view::answer(self.best.insert(outcome)),
            Err(failure) => view::refusal(&failure),
        }
        .to_string()
    }

    /// Times the best plan with other parents, which `changes` has as pairs of a node and its parent.
    /// Gives a `Trial` or a `Refusal`.
    #[wasm_bindgen(js_name = tryTree)]
    pub fn try_tree(&self, changes: &str) -> Result<String, JsError> {
        let changes: BTreeMap<_, _> =
            serde_json::from_str::<Vec<(String, String)>>(changes)?.into_iter().collect();
        let best = self.best()?;
        let round = Round::play(best.solution().plan());
        let nodes = round.nodes().map(|node| {
            let parent = changes
                .get(&*node.name())
                .cloned()
                .or(node.parent().map(|parent| parent.name().into()));
            json!({"name": node.name(), "parent": parent})
        });
        let plan =
            Input::from_bytes("your tree", json!({"nodes": Value::from_iter(nodes)}).to_string());
        Ok(match self.request()?.replay(plan) {
            Ok(own) => view::trial(own.solution(), best),
            Err(failure) => view::refusal(&failure),
        }
        .to_string())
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
        Ok(match view::written(|out| solution.write_plan(format, out)) {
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

    fn best(&self) -> Result<&Outcome, JsError> {
        self.best.as_ref().ok_or_else(|| JsError::new("there is no plan yet"))
    }
}
