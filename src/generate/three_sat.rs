//! The paper's reduction from 3-SAT.
//!
//! The leader makes a variable true by putting more than `1 / (variables + 1)` on it. Each of three
//! followers picks a clause with values for its three variables, or leaves. All three picking the
//! same is an equilibrium exactly when those values agree with the leader's, and nothing else ever
//! is. The leader earns 1 there, unless the values make the clause false.

use super::Parameters;
use super::draws::Draws;
use super::parameters::invalid;
use super::table::{self, Table};
use crate::error::InputError;
use crate::game::{NormalForm, Player};
use crate::number::Rational;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Literal {
    pub variable: usize,
    pub positive: bool,
}

/// A shorter clause repeats a literal.
pub(super) type Clause = [Literal; 3];

pub(super) struct Formula {
    pub variables: usize,
    pub clauses: Vec<Clause>,
}

impl Formula {
    /// A formula with room for its clauses, unless its game would be too large.
    pub fn new(variables: usize, clauses: usize) -> Result<Self, InputError> {
        table::payoff_count(&shape(variables, clauses))?;
        Ok(Self { variables, clauses: Vec::with_capacity(clauses) })
    }

    /// Adds a clause of one to three literals.
    pub fn push(&mut self, literals: &[Literal]) {
        self.clauses.push([0, 1, 2].map(|place| literals[place.min(literals.len() - 1)]));
    }
}

fn shape(variables: usize, clauses: usize) -> [usize; 4] {
    let actions = clauses.saturating_mul(8).saturating_add(1);
    [actions, actions, actions, variables.saturating_add(1)]
}

/// The game of the given formula, or else of a random one.
pub(super) fn game(
    parameters: &Parameters,
    given: Option<Formula>,
) -> Result<NormalForm, InputError> {
    let (formula, source) = match given {
        Some(formula) => (formula, "from a file".to_owned()),
        None => {
            let (formula, satisfiable) = random_formula(parameters)?;
            let answer = if satisfiable { "satisfiable" } else { "unsatisfiable" };
            (formula, format!("{answer}, seed {}", parameters.seed))
        }
    };
    let (variables, clauses) = (formula.variables, formula.clauses.len());
    let title = format!("three-sat, {variables} variables, {clauses} clauses, {source}");
    Ok(reduce(&formula)?.with_title(title))
}

/// Formulas that are small enough to reduce are nearly all satisfiable, so the answer is planted.
fn random_formula(parameters: &Parameters) -> Result<(Formula, bool), InputError> {
    let (variables, clauses) = match parameters.shape[..] {
        [variables, clauses] => (variables, clauses),
        [first, ref others @ .., last]
            if others.len() <= 2 && others.iter().all(|&count| count == first) =>
        {
            ((last - 1).max(1), ((first - 1) / 8).max(1))
        }
        _ => return Err(invalid("three-sat takes variables,clauses as shape, such as 4,8")),
    };
    let mut formula = Formula::new(variables, clauses)?;
    let mut draws = Draws::new(parameters.seed);
    let by_seed = draws.coin() || clauses == 1;
    let satisfiable = parameters.satisfiable.unwrap_or(by_seed);
    if !satisfiable {
        if clauses == 1 {
            return Err(invalid("an unsatisfiable formula needs at least 2 clauses"));
        }
        let depth = (clauses.ilog2() as usize).min(variables).min(3);
        refute_all(&mut formula, &[], depth, &mut draws);
    }
    let planted: Vec<bool> = (0..variables).map(|_| draws.coin()).collect();
    while formula.clauses.len() < clauses {
        let mut literals = Vec::new();
        while literals.len() < variables.min(3) {
            let variable = fresh_variable(variables, &literals, &mut draws);
            literals.push(Literal { variable, positive: draws.coin() });
        }
        if literals.iter().any(|literal| literal.positive == planted[literal.variable]) {
            formula.push(&literals);
        }
    }
    draws.shuffle(&mut formula.clauses);
    Ok((formula, satisfiable))
}

/// Adds a clause for each leaf of a random decision tree. Every assignment reaches a leaf, and
/// makes that leaf's clause false.
fn refute_all(formula: &mut Formula, path: &[Literal], depth: usize, draws: &mut Draws) {
    if path.len() == depth {
        return formula.push(path);
    }
    let variable = fresh_variable(formula.variables, path, draws);
    for positive in [true, false] {
        refute_all(formula, &[path, &[Literal { variable, positive }]].concat(), depth, draws);
    }
}

fn fresh_variable(variables: usize, used: &[Literal], draws: &mut Draws) -> usize {
    loop {
        let variable = draws.index(variables);
        if used.iter().all(|literal| literal.variable != variable) {
            return variable;
        }
    }
}

/// Whether an action makes the variable at `place` in its clause true.
fn sets_true(action: usize, place: usize) -> bool {
    action & (4 >> place) == 0
}

/// What an unsatisfiable formula is worth: the largest power of ten up to 1/1000 that is below
/// 2 to the minus number of variables, counting no more variables than the clauses can name.
fn consolation(formula: &Formula) -> Rational {
    let variables = formula.variables.min(3 * formula.clauses.len());
    let mut scale = 1000u128;
    while scale <= 1 << variables {
        scale *= 10;
    }
    Rational::ONE / Rational::from(scale)
}

fn reduce(formula: &Formula) -> Result<NormalForm, InputError> {
    let Formula { variables, clauses } = formula;
    let leave = 8 * clauses.len();
    let mut table = Table::new(&shape(*variables, clauses.len()))?;
    let share = |above: usize, below: usize| Rational::from(above) / Rational::from(below);
    let (zero, one) = (table.entry(0), table.entry(1));
    let mismatch = table.entry(share(1, variables + 2));
    let low = table.entry(share(1, variables + 1));
    let high = table.entry(share(*variables, variables + 1));
    let falsified = table.entry(consolation(formula));
    let threshold = |action, place| if sets_true(action, place) { low } else { high };
    let agreed = |action: usize, played: usize| {
        let clause = &clauses[action / 8];
        let [first, second, third] = [0, 1, 2].map(|place| {
            if (clause[place].variable == played) == sets_true(action, place) { one } else { zero }
        });
        let holds = (0..3).any(|place| clause[place].positive == sets_true(action, place));
        [first, second, third, if holds { one } else { falsified }]
    };
    let outcome = |[a, b, c]: [usize; 3], played| match [a == leave, b == leave, c == leave] {
        [false, false, false] if a == b && b == c => agreed(a, played),
        [false, false, false] => [mismatch, mismatch, mismatch, zero],
        [true, false, false] => [threshold(b, 0), zero, zero, zero],
        [false, true, false] => [one, threshold(a, 1), zero, zero],
        [false, false, true] => [zero, one, threshold(b, 2), zero],
        [false, true, true] => [one, zero, one, zero],
        [true, false, true] => [one, zero, zero, zero],
        [true, true, _] => [zero, one, zero, zero],
    };
    let actions = leave + 1;
    for player in 0..4 {
        for index in 0..actions.pow(3) {
            let profile = [index / actions / actions, index / actions % actions, index % actions];
            (0..=*variables).try_for_each(|played| table.push(outcome(profile, played)[player]))?;
        }
    }
    NormalForm::new(players(formula), table.finish())
}

fn players(formula: &Formula) -> Vec<Player> {
    let name = |action: usize| {
        let values = [0, 1, 2].map(|place| {
            let sign = if sets_true(action, place) { "" } else { "not " };
            format!("{sign}x{}", formula.clauses[action / 8][place].variable + 1)
        });
        format!("clause {}: {}", action / 8 + 1, values.join(", "))
    };
    let actions: Vec<_> =
        (0..8 * formula.clauses.len()).map(name).chain(["leave".into()]).collect();
    let variables = (1..=formula.variables).map(|variable| format!("x{variable}"));
    let leader = Player::new("Leader", variables.chain(["rest".into()]).collect());
    let followers = ["First", "Second", "Third"].map(|name| Player::new(name, actions.clone()));
    followers.into_iter().chain([leader]).collect()
}
