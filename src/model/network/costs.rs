//! What a request costs besides its latency.

use std::sync::Arc;

use super::Network;
use crate::model::time::Time;
use crate::model::unit::TimeUnit;
use crate::support::{Error, Result};

pub(crate) const MOST_TRIPS: u32 = 1000;

/// What a request costs besides its latency, in the network's unit. Start from `Costs::default()`
/// and set what you need; `None` changes nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Costs {
    /// The lag of nodes that have none of their own.
    pub lag: Option<Time>,
    /// The time that a node spends on each of its children, unless it has a send time of its own.
    pub send_time: Option<Time>,
    /// How many round trips of a link one request and its reply take, from 1 to 1,000.
    pub trips: Option<u32>,
    /// The unit that the costs take the times to have, if the network gives none.
    pub(crate) unit: Option<TimeUnit>,
}

impl Network {
    /// Sets the costs. If [`Measurements`](crate::Measurements) are combined, do that first.
    ///
    /// ```
    /// use spamway::{Costs, NetworkBuilder, SolveOptions, solve};
    ///
    /// let mut costs = Costs::default();
    /// (costs.send_time, costs.trips) = (Some(5.into()), Some(3));
    /// let network = NetworkBuilder::new().link("a", "b", 10.into()).build()?.with_costs(&costs)?;
    /// assert_eq!(solve(&network, &SolveOptions::default())?.round_time(), 65.into());
    /// # Ok::<(), spamway::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the trips are out of range, or a time is above 10^12, as a latency times the trips may be.
    pub fn with_costs(mut self, costs: &Costs) -> Result<Network> {
        if let Some(trips) = costs.trips {
            self.check_trips(trips)?;
            Arc::make_mut(&mut self.graph).set_trips(trips);
        }
        if let Some(send_time) = costs.send_time {
            Arc::make_mut(&mut self.settings).common_send_time = send_time.within_limit()?;
        }
        // A contest file gives every node a lag.
        if let Some(lag) = costs.lag
            && !self.is_contest()
        {
            Arc::make_mut(&mut self.settings).common_lag = lag.within_limit()?;
            Arc::make_mut(&mut self.graph).set_lags(lag, &self.settings.lags);
        }
        self.origin.unit = self.origin.unit.or(costs.unit);
        Ok(self)
    }

    fn check_trips(&self, trips: u32) -> Result<()> {
        if !(1..=MOST_TRIPS).contains(&trips) {
            return Err(Error::expected(format!("from 1 to {MOST_TRIPS} trips"), trips));
        }

        let slowest = self.graph.slowest_figure();
        if slowest.times(trips as usize) > Time::MAX_INPUT {
            let expected = "a latency of at most 10^12 over all its trips";
            return Err(Error::expected(expected, format!("{trips} × {slowest}")));
        }
        Ok(())
    }
}
