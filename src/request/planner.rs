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
use crate::solve::{FileExtras, Ranking, Replayed};
use crate::support::{Error, Result};
use crate::{
    Comparison, Head, Network, Plan, SavedPlan, Solution, SolveOptions, Time, Watcher, measure,
    solve,
};

/// How much slower than the best a kept plan may be, unless the settings say.
const USUAL_PERCENT: Time = Time::whole(5);

pub(super) struct Planner<'a> {
    /// It has its costs.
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

            let only = settings.only.as_ref().map(|set| network.find_set(set, |_| false));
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

    pub fn carry_out(&self, job: &Job) -> Result<Done> {
        match job {
            Job::Solve => {
                let search: &Search = &|network| solve::solve(network, &self.options);
                best_with_fallback(&self.network, &self.options, search).map(Done::Timed)
            }
            Job::Keep(kept) => self.keep(kept),
            Job::Replay(saved) => self.replay(saved),
            Job::Check(saved) => self.check(saved),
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
        let network = self.network_for(|network| saved.on(network, self.head()))?;
        let own = self.replayed(saved.on(&network, self.head())?, saved)?;
        self.owned(&own.into_chosen()).map(Done::Timed)
    }

    fn check(&self, saved: &SavedPlan) -> Result<Done> {
        let network = self.network_for(|network| self.read_to_check(saved, network))?;
        let own = self.replayed(self.read_to_check(saved, &network)?, saved)?;
        let Ranking { best, standing } = own.rank(&self.options)?;
        let best = self.owned(&best)?;
        let comparison = Comparison::new(&own, best.borrow_dependent(), standing, &self.options);

        Ok(Done::Checked {
            own: self.owned(&own.into_chosen())?,
            best,
            has_passed: passes(&comparison, self.settings, saved.is_topology()),
            comparison: Box::new(comparison),
        })
    }

    fn replayed<'n>(&self, plan: Plan<'n>, saved: &SavedPlan) -> Result<Replayed<'n>> {
        Replayed::new(plan, &self.options).or_else(|breach| {
            // The limit that is broken may be the plan's own, and the user must then know where that is.
            if let Ok(own) = saved.on_own_names(self.head()) {
                let earlier = SavedPlan::matched(own.borrow_dependent().clone(), &self.network);
                self.refuse_broken_record(&earlier, saved)?;
            }
            Err(breach)
        })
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

    /// The network with those links put back that a user's plan needs, and that were left out as failing
    /// or doubtful.
    fn network_for(&self, read: impl Fn(&Network) -> Result<Plan>) -> Result<Network> {
        let restored = match self.network.with_left_out(|_| true) {
            Some(whole) => measure::with_links_of(&self.network, &read(&whole)?),
            None => None,
        };
        Ok(restored.unwrap_or_else(|| self.network.clone()))
    }

    fn head(&self) -> Option<&str> {
        match &self.options.head {
            Head::Named(name) => Some(name),
            _ => None,
        }
    }
}

/// clush runs a `topology.conf` that lacks some hosts, so only `--within` fails that.
fn passes(found: &Comparison, given: &Settings, is_topology: bool) -> bool {
    let may_lack_hosts = is_topology && given.within.is_none();
    let has_the_hosts = found.gone.is_empty() && (found.added.is_empty() || may_lack_hosts);

    let allowed = if given.optimal { Some(Time::ZERO) } else { given.within };
    let is_quick =
        allowed.is_none_or(|percent| found.own_score <= found.best_score.plus_percent(percent));
    has_the_hosts && is_quick
}
