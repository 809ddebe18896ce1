//! HiGHS on a thread of its own.
//!
//! HiGHS looks for interrupts only now and then, and not at all in the first LP of a MILP. So the
//! caller never waits for it: on a limit it raises the interrupt and leaves, and the thread ends
//! when HiGHS next looks.

use std::ffi::{c_char, c_int, c_void};
use std::mem::take;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use good_lp::{SolverModel, Variable};
use highs::HighsModelStatus;
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use rustc_hash::FxHashMap;

use super::Stop;
use super::model::Model;
use crate::solve::run::Run;

/// How often the caller checks its limits while HiGHS works.
const POLL: Duration = Duration::from_millis(10);

/// These models solve two to four times faster without these.
const UNPROFITABLE: [&str; 6] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
    "mip_detect_symmetry",
    "mip_allow_restart",
];

const PRIMAL_SIMPLEX: i32 = 4;

/// A solution of a model.
pub(super) struct Point {
    /// No solution has a larger objective, up to the tolerances of HiGHS.
    pub bound: f64,
    nonzero: FxHashMap<Variable, f64>,
}

impl Point {
    fn new(variables: &[Variable], values: &[f64], bound: f64) -> Self {
        let pairs = variables.iter().copied().zip(values.iter().copied());
        Self { bound, nonzero: pairs.filter(|&(_, value)| value != 0.0).collect() }
    }

    pub fn value(&self, variable: Variable) -> f64 {
        self.nonzero.get(&variable).copied().unwrap_or(0.0)
    }

    pub fn values(&self, variables: &[Variable]) -> Vec<f64> {
        variables.iter().map(|&variable| self.value(variable)).collect()
    }

    pub fn is_set(&self, binary: Variable) -> bool {
        self.value(binary) > 0.5
    }
}

struct Task {
    model: Model,
    deadline: Option<Instant>,
}

#[derive(Default)]
struct Signals {
    interrupt: AtomicBool,
    /// The nodes of the current MILP.
    nodes: AtomicU64,
}

enum Message {
    Improved(Point),
    Finished(Result<Option<Point>, String>),
}

/// Solves the models of one run, one after another.
pub(super) struct Highs<'a> {
    run: &'a Run<'a>,
    tasks: Sender<Task>,
    messages: Receiver<Message>,
    signals: Arc<Signals>,
}

impl<'a> Highs<'a> {
    pub fn start(run: &'a Run<'a>) -> Result<Self, Stop> {
        let (tasks, queue) = mpsc::channel::<Task>();
        let (replies, messages) = mpsc::channel();
        let signals = Arc::new(Signals::default());
        let mut listener = Listener { signals: signals.clone(), replies, variables: Vec::new() };
        let work = move || {
            for task in queue {
                let outcome = listener.solve(task);
                let _ = listener.replies.send(Message::Finished(outcome));
            }
        };
        (std::thread::Builder::new().name("highs".into()).stack_size(16 << 20).spawn(work))
            .map_err(|error| Stop::Failed(format!("cannot start a thread for HiGHS: {error}")))?;
        Ok(Self { run, tasks, messages, signals })
    }

    /// The optimum, or `None` if the model is infeasible.
    pub fn solve(&self, model: Model) -> Result<Option<Point>, Stop> {
        self.solve_watching(model, |_, _| Ok(()))
    }

    /// Like [`Self::solve`], and keeps calling `watch` with the nodes so far and any better solution.
    pub fn solve_watching(
        &self,
        model: Model,
        mut watch: impl FnMut(u64, Option<Point>) -> Result<(), Stop>,
    ) -> Result<Option<Point>, Stop> {
        let lost = || Stop::Failed("HiGHS ended without an answer".into());
        let limit = self.run.options.time_limit.and_then(|s| Duration::try_from_secs_f64(s).ok());
        let left = limit.map(|limit| limit.saturating_sub(self.run.elapsed()));
        let deadline = left.and_then(|left| Instant::now().checked_add(left));
        self.run.halt()?;
        self.tasks.send(Task { model, deadline }).map_err(|_| lost())?;
        loop {
            let message = self.messages.recv_timeout(POLL);
            // This comes first, since the thread reports the deadline as a failure.
            self.run.halt()?;
            let nodes = self.signals.nodes.load(Ordering::Relaxed);
            match message {
                Ok(Message::Finished(outcome)) => return outcome.map_err(Stop::Failed),
                Ok(Message::Improved(point)) => watch(nodes, Some(point))?,
                Err(RecvTimeoutError::Timeout) => watch(nodes, None)?,
                Err(RecvTimeoutError::Disconnected) => return Err(lost()),
            }
        }
    }
}

impl Drop for Highs<'_> {
    fn drop(&mut self) {
        self.signals.interrupt.store(true, Ordering::Relaxed);
    }
}

/// The thread's side, which HiGHS calls back.
struct Listener {
    signals: Arc<Signals>,
    replies: Sender<Message>,
    variables: Vec<Variable>,
}

impl Listener {
    fn solve(&mut self, Task { mut model, deadline }: Task) -> Result<Option<Point>, String> {
        let (variables, constraints) = (take(&mut model.variables), take(&mut model.constraints));
        let objective = take(&mut model.objective);
        let Model { tolerance, slack, .. } = model;
        self.variables = variables.iter_variables_with_def().map(|(id, _)| id).collect();
        let integer = variables.iter_variables_with_def().any(|(_, kind)| kind.is_integer());
        let problem = variables.maximise(objective).using(good_lp::highs).with_all(constraints);
        let mut model = problem.try_into_inner().map_err(|error| error.to_string())?;
        model.set_option("threads", 1);
        // On a widened model presolve saves no time, and a verdict of infeasible should not rest on
        // the tolerances of its reductions.
        model.set_option("presolve", if slack > 0.0 { "off" } else { "on" });
        UNPROFITABLE.iter().for_each(|&option| model.set_option(option, false));
        model.set_option("mip_rel_gap", 0.0);
        model.set_option("mip_feasibility_tolerance", tolerance);
        if let Some(deadline) = deadline {
            let left = deadline.saturating_duration_since(Instant::now()) + 5 * POLL;
            model.set_option("time_limit", left.as_secs_f64());
        }
        // SAFETY: the model is dropped before this function returns, and until then `self` stays
        // in place and is only read.
        unsafe {
            let (highs, listener) = (model.as_mut_ptr(), std::ptr::from_ref(self).cast_mut());
            highs_sys::Highs_setCallback(highs, Some(callback), listener.cast());
            highs_sys::Highs_startCallback(highs, highs_sys::kHighsCallbackSimplexInterrupt);
            highs_sys::Highs_startCallback(highs, highs_sys::kHighsCallbackMipInterrupt);
            highs_sys::Highs_startCallback(highs, highs_sys::kHighsCallbackMipImprovingSolution);
        }
        let run =
            |model: highs::Model| model.try_solve().map_err(|e| format!("HiGHS failed: {e:?}"));
        let mut solved = run(model)?;
        if solved.status() == HighsModelStatus::Unknown {
            // The dual simplex gives up on some nearly degenerate LPs that the primal one solves.
            let mut model = highs::Model::from(solved);
            model.set_option("simplex_strategy", PRIMAL_SIMPLEX);
            // SAFETY: the pointer is that of a live model.
            unsafe { highs_sys::Highs_clearSolver(model.as_mut_ptr()) };
            solved = run(model)?;
        }
        match solved.status() {
            HighsModelStatus::Optimal => {
                let proved = solved.double_info_value(c"mip_dual_bound").ok().filter(|_| integer);
                let bound = solved.objective_value().max(proved.unwrap_or(f64::NEG_INFINITY));
                Ok(Some(Point::new(&self.variables, solved.get_solution().columns(), bound)))
            }
            // No model is unbounded.
            HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(None),
            status => Err(format!("HiGHS could not solve a model: its status is {status:?}")),
        }
    }
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: `listener` is the pointer given to `Highs_setCallback`. HiGHS keeps `output`, `input`
    // and the solution valid during the call, where they are not null.
    unsafe {
        let listener = &*listener.cast::<Listener>();
        if let Some(output) =
            output.as_ref().filter(|_| kind == highs_sys::kHighsCallbackMipInterrupt)
        {
            listener.signals.nodes.store(output.mip_node_count.max(0) as u64, Ordering::Relaxed);
        }
        if kind != highs_sys::kHighsCallbackMipImprovingSolution {
            if let Some(input) = input.as_mut() {
                input.user_interrupt = listener.signals.interrupt.load(Ordering::Relaxed).into();
            }
        } else if let Some(output) = output.as_ref().filter(|data| !data.mip_solution.is_null()) {
            let values =
                std::slice::from_raw_parts(output.mip_solution, output.mip_solution_size as usize);
            let point = Point::new(&listener.variables, values, output.mip_dual_bound);
            let _ = listener.replies.send(Message::Improved(point));
        }
    }
}
