//! From a network that is ready to its plans: the best one, a kept one, or the user's own.

use std::sync::Arc;

use super::fallback::{Search, best_with_fallback};
use super::inputs::Today;
use super::job::{Job, Kept};
use super::note::NoteKind;
use super::notes::Notes;
use super::outcome::{Done, OwnedSolution};
use super::record::Record;
use super::settings::{Id, Settings};
use super::{earlier, edited};
use crate::model::{Chosen, Earlier};
use crate::result::Demands;
use crate::solve::{FileExtras, Ranking, Replayed};
use crate::support::{Error, ErrorKind, Result};
use crate::{
    Comparison, Head, Network, Plan, SavedPlan, Solution, SolveOptions, Time, Watcher, measure,
    solve,
};

/// How much slower than the best a kept plan may be, unless the settings say.
const USUAL_PERCENT: Time = Time::whole(5);

pub(super) struct Planner<'a> {
    /// The costs are applied already.
    network: Network,
    has_hosts: bool,
    options: SolveOptions,
    settings: &'a Settings,
    /// The record of the saved plan.
    record: Option<&'a Record>,
}

impl<'a> Planner<'a> {
    /// Gives the network its costs, and notes those that a tool fills in.
    pub fn new(
        today: Today,
        job: &Job,
        settings: &'a Settings,
        record: Option<&'a Record>,
        watcher: Option<Arc<dyn Watcher>>,
        notes: &mut Notes,
    ) -> Result<Planner<'a>> {
        let Today { network, head, has_hosts, needs } = today;
        let mut costs = settings.costs();
        let mut options = SolveOptions { head, watcher, ..settings.solve_options() };

        if let Some(tool) = settings.tool {
            let takes = network.takes_common_settings();
            let assumed = tool.assume(&mut costs, &mut options, network.unit(), takes);
            notes.add(NoteKind::Assumption, assumed);

            let only = settings.only.as_ref().map(|set| network.find_set(set));
            options.only = only.transpose().map_err(|error| Id::Only.setting().blame(error))?;
        }

        let new_record = Record::new(settings, &costs, &network, needs);
        let user_text = match job {
            Job::Keep(kept) => kept.file.user_text().cloned(),
            _ => None,
        };
        options.extras = Arc::new(FileExtras {
            json: new_record.to_json(),
            options: Some(new_record.to_options()),
            user_text: user_text.unwrap_or_default(),
        });

        let network = network.with_costs(&costs).map_err(Error::of_setting)?;
        Ok(Planner { network, has_hosts, options, settings, record })
    }

    /// The options in force, without the watcher of the finished work.
    pub fn into_options(self) -> SolveOptions {
        SolveOptions { watcher: None, ..self.options }
    }

    pub fn carry_out(&self, job: &Job) -> Result<Done> {
        match job {
            Job::Solve => {
                let search: &Search = &|network| solve::solve(network, &self.options);
                best_with_fallback(&self.network, &self.options, search).map(Done::Timed)
            }
            Job::Keep(kept) => self.keep(kept),
            Job::Replay(saved) => self.replay(saved).map_err(|error| self.with_cause(error, saved)),
            Job::Check(saved) => self.check(saved).map_err(|error| self.with_cause(error, saved)),
        }
    }

    /// The plan that is nearest to the `kept` one, of those that are good enough.
    fn keep(&self, kept: &Kept) -> Result<Done> {
        let earlier = kept.beside(&self.network);
        self.refuse_broken_record(&earlier, &kept.file)?;

        let within = self.settings.within.unwrap_or(USUAL_PERCENT);
        let solution = best_with_fallback(&self.network, &self.options, &|network| {
            solve::keep(&earlier, network, &self.options, within)
        })?;

        let changes = earlier::describe_changes(&earlier, solution.borrow_dependent().plan());
        Ok(Done::Kept { solution, changes, unwritable: kept.unwritable.clone() })
    }

    fn replay(&self, saved: &SavedPlan) -> Result<Done> {
        let networks = self.networks_for(|network| saved.on(network, self.head()))?;
        let own = Replayed::new(saved.on(&networks.to_time, self.head())?, &self.options)?;
        own.require_standbys()?;
        self.owned(&own.as_chosen()).map(Done::Timed)
    }

    fn check(&self, saved: &SavedPlan) -> Result<Done> {
        let options = &self.options;
        let networks = self.networks_for(|network| self.read_to_check(saved, network))?;
        let own = Replayed::new(self.read_to_check(saved, &networks.to_time)?, options)?;
        let timed = self.owned(&own.as_chosen())?;

        let search: &Search = &|network| own.search(network, options);
        let mut best = match best_with_fallback(&networks.to_search, options, search) {
            // A plan with problems may be the only one there is.
            Err(error) if error.is_lack_of_plan() => self.owned(&own.as_chosen())?,
            found => found?,
        };

        let found = best.borrow_dependent();
        let Ranking { better, standing } = own.rank(found.plan(), options)?;
        if let Some(better) = better {
            best = self.owned(&Chosen { claim: found.claim().cloned(), ..better })?;
        }

        let demands = Demands {
            within: if self.settings.optimal { Some(Time::ZERO) } else { self.settings.within },
            // clush runs a `topology.conf` that lacks some hosts, so only `--within` fails that.
            needs_every_host: !saved.is_topology() || self.settings.within.is_some(),
        };
        let [own_solution, best_solution] = [&timed, &best].map(OwnedSolution::borrow_dependent);
        let comparison =
            Comparison::new(&own, own_solution, best_solution, standing, options, demands);
        Ok(Done::Checked { own: timed, best, comparison: Box::new(comparison) })
    }

    /// A plan may be invalid by a limit of its own, and the user must then know where that limit is.
    fn with_cause(&self, error: Error, saved: &SavedPlan) -> Error {
        if error.kind() != ErrorKind::InvalidPlan {
            return error;
        }
        let Ok(own) = saved.on_own_names(self.head()) else { return error };
        let earlier = SavedPlan::matched(own.borrow_dependent().clone(), &self.network);
        self.refuse_broken_record(&earlier, saved).err().unwrap_or(error)
    }

    fn refuse_broken_record(&self, earlier: &Earlier, saved: &SavedPlan) -> Result<()> {
        match self.record {
            Some(record) => {
                edited::refuse_broken_record(earlier, saved, record, self.settings, &self.network)
            }
            None => Ok(()),
        }
    }

    fn owned(&self, chosen: &Chosen) -> Result<OwnedSolution> {
        let network = chosen.plan.network().clone();
        OwnedSolution::try_new(network, |network| Solution::new(chosen.on(network), &self.options))
    }

    /// Where the network is a list of hosts, a plan that is checked may have other hosts.
    fn read_to_check<'n>(&self, saved: &SavedPlan, network: &'n Network) -> Result<Plan<'n>> {
        if self.has_hosts {
            earlier::over_hosts(saved, network, self.head())
        } else {
            saved.on(network, self.head())
        }
    }

    /// `read` gives a user's plan over a network.
    fn networks_for(&self, read: impl Fn(&Network) -> Result<Plan>) -> Result<NetworksForOwn> {
        let mut to_time = self.network.clone();
        let mut to_search = self.network.clone();
        if let Some(whole) = self.network.with_left_out(|_| true) {
            let plan = read(&whole)?;
            to_time = measure::with_links_of(&to_time, &plan).unwrap_or(to_time);
            to_search = measure::with_doubtful_links_of(&to_search, &plan).unwrap_or(to_search);
        }
        Ok(NetworksForOwn { to_time: measure::trusting_every_host(&to_time), to_search })
    }

    fn head(&self) -> Option<&str> {
        match &self.options.head {
            Head::Named(name) => Some(name),
            _ => None,
        }
    }
}

/// A user's plan may rely on links and hosts that were left out or banned.
struct NetworksForOwn {
    /// This allows all that the plan uses.
    to_time: Network,
    /// This has the plan's doubtful links, but nothing that failed too often.
    to_search: Network,
}
