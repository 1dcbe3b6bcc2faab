//! Ways to share work between threads whose result does not depend on how many there are.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{hint, thread};

use web_time::Instant;

use super::memory::check_room;

pub(crate) fn cores() -> usize {
    // Kept, because the standard library reads several files to find it out.
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

/// Threads for a pass over `items` numbers or bytes. Small inputs start none, and past eight
/// threads such a pass waits on memory.
pub(crate) fn threads_for(items: usize) -> usize {
    const ITEMS_PER_THREAD: usize = 1 << 19;
    match items / ITEMS_PER_THREAD {
        0 | 1 => 1,
        shares => shares.min(cores()).min(8),
    }
}

/// Runs `work` on this thread and up to `threads - 1` others.
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    // The C library sets aside this much address space for a thread, which a tight limit cannot spare.
    const THREAD_BYTES: usize = 128 << 20;
    let has_room = threads > 1 && check_room(2 * threads * THREAD_BYTES).is_ok();
    let threads = if has_room { threads } else { 1 };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others take its share.
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Applies `job` to each item, and gives the results in the items' order.
pub(crate) fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T>,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut jobs: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    let threads = threads.min(jobs.len());
    let waiting = Mutex::new(jobs.iter_mut());
    on_threads(threads, &|| {
        while let Some((item, result)) = { lock(&waiting).next() } {
            *result = item.take().map(&job);
        }
    });
    jobs.into_iter().filter_map(|(_, result)| result).collect()
}

/// Runs two jobs, side by side if there are threads for that.
pub(crate) fn both<R: Send>(
    threads: usize,
    first: impl FnOnce() -> R + Send,
    second: impl FnOnce() -> R + Send,
) -> (R, R) {
    let jobs: [Box<dyn FnOnce() -> R + Send>; 2] = [Box::new(first), Box::new(second)];
    let mut results = map(threads, jobs, |job| job());
    (results.swap_remove(0), results.swap_remove(0))
}

/// Lets jobs that run side by side each change a shared state once, in the jobs' order.
pub(crate) struct Sequencer<S> {
    state: Mutex<S>,
    /// The job that may change the state next, or `ABANDONED`. It changes only while `state` is locked.
    now: AtomicUsize,
    has_changed: Condvar,
}

const ABANDONED: usize = usize::MAX;
/// Most waits for a turn are shorter than this, and not worth sleeping through. A longer one means
/// that another thread has lost its core, and may need this one.
const LONGEST_SPIN: Duration = Duration::from_micros(100);

impl<S: Send> Sequencer<S> {
    /// Runs the jobs `0..count`, each with its thread's scratch space. Gives back the state, and
    /// whether every job changed it.
    ///
    /// A job must call [`Sequencer::in_order`] once. If it returns `None`, later jobs change nothing.
    pub fn run<W: Default>(
        state: S,
        threads: usize,
        count: usize,
        job: impl Fn(&Self, usize, &mut W) -> Option<()> + Sync,
    ) -> (S, bool) {
        let sequencer = Sequencer {
            state: Mutex::new(state),
            now: AtomicUsize::new(0),
            has_changed: Condvar::new(),
        };
        let next_job = AtomicUsize::new(0);

        on_threads(threads.min(count), &|| {
            let mut scratch = W::default();
            // Dropped on failure or on a panic, so that no thread waits for ever.
            let abandon = Abandon(&sequencer);
            loop {
                let index = next_job.fetch_add(1, Ordering::Relaxed);
                if index >= count {
                    return std::mem::forget(abandon);
                }
                if job(&sequencer, index, &mut scratch).is_none() {
                    return;
                }
            }
        });

        let finished = sequencer.now.into_inner() == count;
        (sequencer.state.into_inner().unwrap_or_else(PoisonError::into_inner), finished)
    }

    /// Waits until the jobs before `index` have had their turn, then applies `change`.
    pub fn in_order<R>(&self, index: usize, change: impl FnOnce(&mut S) -> Option<R>) -> Option<R> {
        let is_early = || self.now.load(Ordering::Relaxed) < index;
        let started = Instant::now();
        while is_early() && started.elapsed() < LONGEST_SPIN {
            hint::spin_loop();
        }

        let waited = self.has_changed.wait_while(lock(&self.state), |_| is_early());
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        if self.now.load(Ordering::Relaxed) == ABANDONED {
            return None;
        }

        let result = change(&mut state)?;
        self.now.store(index + 1, Ordering::Relaxed);
        drop(state);
        self.has_changed.notify_all();
        Some(result)
    }
}

struct Abandon<'a, S>(&'a Sequencer<S>);

impl<S> Drop for Abandon<'_, S> {
    fn drop(&mut self) {
        let _state = lock(&self.0.state);
        self.0.now.store(ABANDONED, Ordering::Relaxed);
        self.0.has_changed.notify_all();
    }
}
