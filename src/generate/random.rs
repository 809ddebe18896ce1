//! The families whose payoffs are drawn one by one.

use super::draws::Draws;
use super::parameters::invalid;
use super::{Family, Parameters, table};
use crate::error::InputError;
use crate::game::NormalForm;
use crate::number::Numbers;

const DEFAULT_TOP: u32 = 3;

pub(super) fn game(family: Family, parameters: &Parameters) -> Result<NormalForm, InputError> {
    let Parameters { shape, seed, .. } = parameters;
    if shape.len() < 2 {
        return Err(invalid("shape needs an entry for each of at least 2 players, as in 20,20,20"));
    }
    let count = table::payoff_count(shape)?;
    let (followers, outcomes) = (shape.len() - 1, count / shape.len());
    let mut draws = Draws::new(*seed);
    let mut payoffs = Vec::with_capacity(count);
    match family {
        Family::Ties => {
            let values = u64::from(parameters.top.unwrap_or(DEFAULT_TOP)) + 1;
            payoffs.resize_with(count, || draws.below(values) as f64);
        }
        Family::Opposed => {
            payoffs.resize_with(followers * outcomes, || draws.payoff());
            for outcome in 0..outcomes {
                let total: f64 = (0..followers).map(|p| payoffs[p * outcomes + outcome]).sum();
                payoffs.push(101.0 - total / followers as f64);
            }
        }
        Family::Team => {
            payoffs.resize_with(outcomes, || draws.payoff());
            (1..followers).for_each(|_| payoffs.extend_from_within(..outcomes));
            payoffs.resize_with(count, || draws.payoff());
        }
        _ => payoffs.resize_with(count, || draws.payoff()),
    }
    let sizes: Vec<_> = shape.iter().map(usize::to_string).collect();
    let title = format!("{family} {}, seed {seed}", sizes.join("x"));
    Ok(NormalForm::from_shape(shape, Numbers::from_doubles(payoffs)?)?.with_title(title))
}
