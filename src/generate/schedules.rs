//! Random security games with one kind of resource, whose schedules are random sets of targets.

use super::draws::Draws;
use super::parameters::invalid;
use super::{Parameters, security};
use crate::error::InputError;
use crate::game::{Duties, Resource, Schedule, Security};

const MAX_SCHEDULES: usize = 100_000;

pub(super) fn game(parameters: &Parameters) -> Result<Security, InputError> {
    let (targets, schedules) = match parameters.shape[..] {
        [targets, schedules] => (targets, schedules),
        // Every family takes a cube.
        [targets, _, _, ..] if parameters.shape.iter().all(|&own| own == targets) => {
            (targets, targets)
        }
        _ => return Err(invalid("the shape is the targets and the schedules, as in 100,300")),
    };
    if schedules > MAX_SCHEDULES {
        let message = format!("the schedules must be at most {MAX_SCHEDULES}");
        return Err(InputError::new("limit_exceeded", message));
    }
    let game =
        security::drawn(parameters, security::size_by_types(&[targets, 1])?, 100, "schedules")?;
    // A stream of its own keeps the payoffs those of the family `security`.
    let mut draws = Draws::new(!parameters.seed);
    let schedule = |index: usize| {
        let (size, mut listed) = ((2 + draws.index(4)).min(targets), Vec::new());
        while listed.len() < size {
            let target = draws.index(targets);
            listed.extend((!listed.contains(&target)).then_some(target));
        }
        Schedule::new(format!("schedule {index}"), listed)
    };
    let duties = Duties::Schedules((0..schedules).map(schedule).collect());
    let units = parameters.resources.unwrap_or((targets / 10).max(1));
    game.with_kinds(vec![Resource::new("patrol", units, duties)], Vec::new())
}
