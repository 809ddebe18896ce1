//! What the paper's methods refuse, before any model is built.

use crate::error::InputError;
use crate::game::{Game, NormalForm};
use crate::solve::{Concept, Method, Monitor, Options};

/// 65,535 outcome configurations, each with MILPs of its own.
const MAX_ENUMERATED_PROFILES: usize = 16;

/// Peak bytes in good_lp and HiGHS together: for a coefficient of an LP, for one of a MILP, and
/// for a variable of a MILP with the row that ties it to its factors.
const LP_ENTRY: f64 = 200.0;
const MILP_ENTRY: f64 = 600.0;
const MILP_PRODUCT: f64 = 3000.0;

pub(in crate::solve) fn check(
    game: &Game,
    options: &Options,
    monitor: &Monitor,
) -> Result<(), InputError> {
    let size = Size::of(supported(game, options)?);
    if options.certificate {
        return Err(unsupported(options, "certificate", "keeps no certificate"));
    }
    if options.threads > 1 {
        return Err(unsupported(options, "threads", "runs on one thread"));
    }
    let Size { profiles, deviations, corners, sides } = size;
    if options.method == Method::Enumeration && profiles > MAX_ENUMERATED_PROFILES as f64 {
        let message = format!(
            "the game is too large for enumeration, which tries every set of the followers' \
             {profiles} profiles and takes at most {MAX_ENUMERATED_PROFILES}; use bnb or bnb-milp"
        );
        return Err(InputError::new("game_too_large", message).at("/options/method"));
    }
    let rows = profiles * deviations + sides;
    let per_corner = match options.method {
        Method::MultiLp => (deviations + sides) * LP_ENTRY,
        Method::Qcqp => (3.0 * profiles + deviations + sides) * LP_ENTRY,
        Method::RestrictedMilp => rows * MILP_ENTRY + (rows + profiles) * MILP_PRODUCT,
        _ => rows * MILP_ENTRY + profiles * MILP_PRODUCT,
    };
    fits(per_corner * corners, options, monitor)
}

/// The game's table, if the method takes this kind of game and this concept.
pub(super) fn supported<'a>(
    game: &'a Game,
    options: &Options,
) -> Result<&'a NormalForm, InputError> {
    let Game::NormalForm(table) = game else {
        return Err(unsupported(
            options,
            "method",
            "does not take a security game or a Bayesian game",
        ));
    };
    match (options.method == Method::MultiLp, options.concept) {
        (true, Concept::Pessimistic) => {
            Err(unsupported(options, "concept", "needs the concept optimistic, not pessimistic"))
        }
        (false, Concept::Optimistic) => {
            Err(unsupported(options, "concept", "needs the concept pessimistic, not optimistic"))
        }
        _ => Ok(table),
    }
}

/// The counts that the size of a model depends on, in floats so that products cannot overflow.
pub(super) struct Size {
    pub profiles: f64,
    /// From one profile.
    pub deviations: f64,
    pub corners: f64,
    pub sides: f64,
}

impl Size {
    pub fn of(game: &NormalForm) -> Self {
        let actions = || game.followers().map(|follower| follower.actions.len() as f64);
        Self {
            profiles: actions().product(),
            deviations: actions().map(|count| count - 1.0).sum(),
            corners: game.players()[game.leader()].actions.len() as f64,
            sides: 2.0 * game.constraints().len() as f64,
        }
    }
}

pub(super) fn fits(bytes: f64, options: &Options, monitor: &Monitor) -> Result<(), InputError> {
    let [needed, limit] = [bytes, monitor.memory_limit as f64].map(|bytes| bytes / 1e6);
    if needed <= limit {
        return Ok(());
    }
    let message = format!(
        "the model of {} is too large: it would need about {needed:.0} MB of memory, and the \
         limit is {limit:.0} MB; the method bnb builds no model",
        name(options.method)
    );
    Err(InputError::new("model_too_large", message).at("/options/method"))
}

fn unsupported(options: &Options, option: &str, fault: &str) -> InputError {
    let message = format!("the method {} {fault}; bnb has no such limit", name(options.method));
    InputError::new("unsupported", message).at(format!("/options/{option}"))
}

fn name(method: Method) -> String {
    serde_json::json!(method).as_str().unwrap_or_default().to_owned()
}
