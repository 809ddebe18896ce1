//! The parts that the models share, in good_lp.

use std::fmt::Arguments;

use good_lp::{Constraint, Expression, ProblemVariables, Variable, VariableDefinition, variable};

use super::forms::{Forms, RESOLUTION};
use crate::halt::{Halt, Halted};
use crate::view::Listed;

/// HiGHS's own default for rows and binaries of a MILP.
const TOLERANCE: f64 = 1e-6;

/// How far the complete methods widen each row: ten times [`TOLERANCE`], so that whatever is
/// feasible in exact arithmetic is clearly feasible to HiGHS.
pub(super) const SLACK: f64 = 1e-5;

/// A model that is maximised over the leader's strategies.
pub(super) struct Model {
    pub variables: ProblemVariables,
    pub constraints: Vec<Constraint>,
    pub objective: Expression,
    pub tolerance: f64,
    /// How far the rows are widened.
    pub slack: f64,
    /// The probability of each action of the leader.
    pub strategy: Vec<Variable>,
    /// Only a model that is written out pays for names.
    named: bool,
}

pub(super) fn total(variables: impl IntoIterator<Item = Variable>) -> Expression {
    variables.into_iter().sum()
}

impl Model {
    /// The simplex, and the side constraints widened by `slack`.
    pub fn new(forms: &Forms, slack: f64) -> Self {
        let mut model = Self {
            variables: ProblemVariables::new(),
            constraints: Vec::new(),
            objective: Expression::default(),
            tolerance: TOLERANCE,
            slack,
            strategy: Vec::new(),
            named: forms.run.is_none(),
        };
        model.strategy = model.shares(forms.view.polytope.corners(), format_args!("x"));
        model.require(total(model.strategy.iter().copied()).eq(1));
        forms.sides().for_each(|side| model.require(model.at_strategy(&side.entries).geq(-slack)));
        model
    }

    pub fn add(&mut self, definition: VariableDefinition, name: Arguments) -> Variable {
        self.variables.add(if self.named { definition.name(name.to_string()) } else { definition })
    }

    pub fn binary(&mut self, name: Arguments) -> Variable {
        self.add(variable().binary(), name)
    }

    pub fn require(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
    }

    /// Entries far smaller than their neighbours make HiGHS's bases unstable. A widened model
    /// leaves them out, which uses up a tenth of its slack.
    pub fn dot(&self, entries: &[f64], shares: &[Variable]) -> Expression {
        let mut sum = Expression::with_capacity(shares.len());
        let terms = entries.iter().zip(shares).filter(|(entry, _)| entry.abs() > self.slack / 10.0);
        terms.for_each(|(&entry, &share)| sum.add_mul(entry, share));
        sum
    }

    pub fn at_strategy(&self, entries: &[f64]) -> Expression {
        self.dot(entries, &self.strategy)
    }

    fn shares(&mut self, count: usize, name: Arguments) -> Vec<Variable> {
        (0..count).map(|at| self.add(variable().min(0), format_args!("{name}_{at}"))).collect()
    }

    /// Shares that sum to a binary.
    fn scaled_strategy(&mut self, binary: Variable, name: Arguments) -> Vec<Variable> {
        let shares = self.shares(self.strategy.len(), name);
        self.require(total(shares.iter().copied()).eq(binary));
        shares
    }

    /// The strategy times a binary. These rows imply McCormick's, and are fewer and tighter.
    pub fn product(&mut self, binary: Variable, name: Arguments) -> Vec<Variable> {
        let shares = self.scaled_strategy(binary, name);
        for (at, &share) in shares.iter().enumerate() {
            self.require(Expression::from(share).leq(self.strategy[at]));
        }
        shares
    }
}

/// The choice of one profile as the equilibrium, with the strategy times each choice.
#[derive(Default)]
pub(super) struct Response {
    /// Each profile that may be chosen, with its binary.
    pub choices: Vec<(usize, Variable)>,
    products: Vec<Vec<Variable>>,
    /// The level that the chosen profile pays.
    pub level: Expression,
}

impl Response {
    /// Chooses among `profiles`, less those with a deviation that always gains. No deviation from
    /// the chosen one gains more than the model's slack.
    pub fn add(
        model: &mut Model,
        forms: &Forms,
        profiles: impl Iterator<Item = usize>,
        halt: Halt,
    ) -> Result<Self, Halted> {
        let mut response = Self::default();
        for profile in profiles {
            halt()?;
            let gains = forms.gains(profile, halt)?;
            if gains.iter().any(|(_, gain)| gain.least() > RESOLUTION) {
                continue;
            }
            let name = label(forms.view, profile);
            let chosen = model.binary(format_args!("y_{name}"));
            let product = model.scaled_strategy(chosen, format_args!("z_{name}"));
            for (_, gain) in gains {
                model.require(model.dot(&gain.entries, &product).leq(model.slack * chosen));
            }
            response.level += model.dot(&forms.pays(profile).values(), &product);
            response.choices.push((profile, chosen));
            response.products.push(product);
        }
        // The products sum to the strategy, so the binaries sum to 1.
        for at in 0..model.strategy.len() {
            halt()?;
            let parts = total(response.products.iter().map(|product| product[at]));
            model.require(parts.eq(model.strategy[at]));
        }
        Ok(response)
    }
}

/// A profile's actions, for the names of variables.
pub(super) fn label(view: &Listed, profile: usize) -> String {
    let actions: Vec<_> = view.profiles.response(profile).iter().map(usize::to_string).collect();
    actions.join("_")
}

impl Drop for Model {
    /// Freeing a large model that a limit has cut short would make that limit late.
    fn drop(&mut self) {
        if self.constraints.len() > 50_000 {
            let constraints = std::mem::take(&mut self.constraints);
            let _ = std::thread::Builder::new().spawn(move || drop(constraints));
        }
    }
}
