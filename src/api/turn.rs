//! Computing for a request: in a lane, until a deadline, and only while the client is there.
//!
//! Reading and writing take a time that follows from their size, which picks the lane. A search,
//! such as an evaluation, can take minutes on a tiny game. One that does not end in a moment moves
//! to the slow lane, so that nothing quick ever waits for it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use tokio::runtime::Handle;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::Problem;
use super::caller::Owner;
use super::lane::{Lane, Place};
use crate::InputError;
use crate::formats::Effort;
use crate::halt::{Halt, Halted};

/// Each place is a blocking thread. Heartbeats need those too, and all the lanes together leave
/// some of the 256 that the runtime has beside the solvers'.
const MAX_CORES: usize = 56;
const SMALL_UPLOADS: usize = 32;
const WAITING: usize = 16;

/// So many bytes are read in a moment.
const SMALL: usize = 256 << 10;

/// A search that takes longer is slow.
const MOMENT: Duration = Duration::from_millis(250);

/// How often a search that waits for the slow lane looks whether it is still wanted.
const GLANCE: Duration = Duration::from_millis(50);

/// What a request has to read.
pub(super) enum Load {
    /// A plain upload of so many bytes.
    Upload(usize),
    /// A packed upload, which may hold anything.
    Packed,
    /// A stored game, and any body beside it, of so many bytes.
    Game(usize),
}

/// The threads that compute for requests.
pub(super) struct Lanes {
    small_uploads: Lane,
    small_games: Lane,
    large: Lane,
    slow: Lane,
    /// Searches that have paused until the slow lane has room.
    waiting: Lane,
    time_limit: Duration,
    pub cores: usize,
}

impl Lanes {
    pub(super) fn new(time_limit: Duration) -> Arc<Self> {
        let cores =
            std::thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, MAX_CORES));
        Arc::new(Self {
            small_uploads: Lane::new("small_uploads", SMALL_UPLOADS),
            small_games: Lane::new("small_games", cores),
            large: Lane::new("large", cores),
            slow: Lane::new("slow", cores),
            waiting: Lane::new("waiting", WAITING),
            time_limit,
            cores,
        })
    }

    /// Waits for a place, for as long as a computation may take.
    pub(super) async fn turn(self: &Arc<Self>, owner: &Owner, load: Load) -> Result<Turn, Problem> {
        let lane = match load {
            Load::Upload(..=SMALL) => &self.small_uploads,
            Load::Game(..=SMALL) => &self.small_games,
            _ => &self.large,
        };
        let place = timeout(self.time_limit, lane.take(owner)).await.map_err(|_| crowded())?;
        Ok(Turn {
            effort: Effort::bounded(),
            lanes: Arc::clone(self),
            owner: owner.clone(),
            place: RefCell::new(place),
            is_slow: Cell::new(false),
            searched: Cell::default(),
            held_up: Arc::default(),
        })
    }
}

/// One request's right to compute. Its thread holds it, so the place is not free while that runs.
pub(super) struct Turn {
    /// Stopped once nobody waits for the answer.
    pub effort: Effort,
    lanes: Arc<Lanes>,
    owner: Owner,
    place: RefCell<Place>,
    is_slow: Cell<bool>,
    /// The time of its earlier searches. A batch has one for each job, and they may be slow together.
    searched: Cell<Duration>,
    /// Whether some of the time went on waiting, so that a retry may fare better.
    held_up: Arc<AtomicBool>,
}

/// The server drops a request's future when its client leaves, and this with it.
struct StopOnDrop(Effort);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.stop();
    }
}

impl Turn {
    /// Runs `work` on a blocking thread. `task` says what it does, as in "drawing".
    pub(super) async fn run<T: Send + 'static>(
        self,
        task: &str,
        work: impl FnOnce(&Self) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let _stop = StopOnDrop(self.effort.clone());
        let (limit, held_up) = (self.lanes.time_limit, Arc::clone(&self.held_up));
        match timeout(limit, spawn_blocking(move || work(&self))).await {
            Ok(ended) => ended.map_err(Problem::internal)?,
            Err(_) if held_up.load(Ordering::Relaxed) => Err(crowded()),
            Err(_) => {
                let detail = format!(
                    "{task} was stopped at this server's --request-time-limit of {} s; the \
                     command line has no such limit",
                    limit.as_secs_f64()
                );
                Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, "took_too_long", detail))
            }
        }
    }

    /// Runs a step whose time does not follow from its size.
    pub(super) fn search<T>(
        &self,
        step: impl FnOnce(Halt) -> Result<Result<T, InputError>, Halted>,
    ) -> Result<T, Problem> {
        let started = Instant::now();
        let halt = || {
            let is_late = self.searched.get() + started.elapsed() > MOMENT;
            if !self.is_slow.get() && is_late && self.move_aside().is_none() {
                self.effort.stop();
            }
            if self.effort.is_stopped() { Err(Halted) } else { Ok(()) }
        };
        let ended = step(&halt);
        self.searched.update(|before| before + started.elapsed());
        match ended {
            // A step's own limit on time has also counted the wait.
            Ok(Err(error))
                if error.code == "game_too_large" && self.held_up.load(Ordering::Relaxed) =>
            {
                Err(crowded())
            }
            Ok(ended) => Ok(ended?),
            // After any halt but that of a full lane, the request has had its answer or is gone.
            Err(Halted) => Err(crowded()),
        }
    }

    /// Gives up the first place for one in the slow lane, unless too many wait for that.
    fn move_aside(&self) -> Option<()> {
        self.is_slow.set(true);
        let place = self.lanes.slow.try_take(&self.owner).or_else(|| {
            self.place.replace(self.lanes.waiting.try_take(&self.owner)?);
            self.held_up.store(true, Ordering::Relaxed);
            Handle::current().block_on(self.await_slow_place())
        })?;
        self.place.replace(place);
        Some(())
    }

    async fn await_slow_place(&self) -> Option<Place> {
        let mut taking = std::pin::pin!(self.lanes.slow.take(&self.owner));
        while !self.effort.is_stopped() {
            if let Ok(place) = timeout(GLANCE, &mut taking).await {
                return Some(place);
            }
        }
        None
    }
}

fn crowded() -> Problem {
    let detail = "other requests hold all the threads that are set aside for them; try again";
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, "busy", detail)
}
