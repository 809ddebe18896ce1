//! The methods of Coniglio, Gatti and Marchesi, on HiGHS. `docs/methods.md` describes them.
//!
//! HiGHS proposes and exact arithmetic decides. The complete methods give HiGHS slightly widened
//! models, so that it errs toward accepting too much, solve whatever it chooses exactly, and cut
//! that off if it falls short. None of this calls the default search.

mod admission;
mod approximation;
mod branch_and_bound;
mod configuration;
mod enumeration;
mod exact;
mod export;
mod forms;
mod highs;
mod model;
mod multi_lp;
mod pieces;
mod qcqp;
mod restricted;

pub(super) use admission::check;
pub use export::export_model;
#[cfg(feature = "server")]
pub(crate) use export::export_model_until;

use super::listed::Polisher;
use super::run::{Run, conclude};
use super::{Method, Proof, Solution, SolveError, Termination};
use crate::halt::Halted;
use crate::view::Listed;
use forms::Forms;
use highs::Highs;

/// Why a method ended early.
enum Stop {
    /// The run knows the reason.
    Halted,
    Failed(String),
}

impl From<Halted> for Stop {
    fn from(_: Halted) -> Self {
        Self::Halted
    }
}

/// What every method works with.
struct Context<'a> {
    run: &'a Run<'a>,
    forms: Forms<'a>,
    highs: Highs<'a>,
}

pub(super) fn solve(run: &Run) -> Result<Solution, SolveError> {
    let searched = match search(run) {
        Ok(()) => Ok(()),
        Err(Stop::Halted) => Err(Halted),
        Err(Stop::Failed(cause)) => {
            return Err(SolveError::Numerical(format!("{cause}; the method bnb is exact")));
        }
    };
    Ok(conclude(run, &mut Polisher::new(run), searched, Proof::Numerical))
}

fn search(run: &Run) -> Result<(), Stop> {
    run.offer_start()?;
    let context = Context { run, forms: Forms::scaled(run), highs: Highs::start(run)? };
    match run.options.method {
        Method::BnbMilp => return branch_and_bound::solve(&context),
        Method::Enumeration => return enumeration::solve(&context),
        Method::MultiLp => return multi_lp::solve(&context),
        Method::RestrictedMilp => restricted::solve(&context)?,
        Method::Qcqp => qcqp::solve(&context)?,
        Method::Bnb => unreachable!("bnb is not one of the paper's methods"),
    }
    if run.incumbent().is_none() {
        let message = "this method found no strategy with an equilibrium, which does not prove \
                       that there is none; the method bnb decides that";
        run.warn("no_strategy_found", message);
    }
    Err(run.stop(Termination::Restricted).into())
}

/// Every profile, by falling bound on what it pays the leader.
fn by_ceiling(view: &Listed) -> Vec<(f64, usize)> {
    let mut profiles: Vec<_> = (0..view.profiles.count()).map(|p| (view.ceiling(p), p)).collect();
    profiles.sort_by(|a, b| b.0.total_cmp(&a.0));
    profiles
}
