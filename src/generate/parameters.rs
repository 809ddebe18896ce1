//! The families, and what selects one game from a family.

use std::fmt;
use std::str::FromStr;

use crate::error::InputError;
use crate::game::Interaction;

/// A kind of generated game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Independent payoffs in [1, 100].
    Uniform,
    /// Independent whole payoffs from 0 to a small top.
    Ties,
    /// Uniform followers; the leader gets 101 minus their mean.
    Opposed,
    /// The followers share one uniform payoff, and the leader has another.
    Team,
    /// A game worth `(J − 1) / J` for a graph whose independence number is `J`.
    IndependentSet,
    /// A game worth 1 exactly if a formula is satisfiable.
    ThreeSat,
    /// A security game with whole payoffs of the usual signs.
    Security,
    /// A security game with whole payoffs up to 5, which tie often.
    Scores,
    /// A security game in which each attacker has a weight and all four payoffs of its own.
    Types,
    /// A Bayesian game with payoffs in [−100, 100].
    Bayesian,
    /// A `security` game with one attacker, and units that take schedules of 2 to 5 random targets.
    Schedules,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Ties,
        Self::Opposed,
        Self::Team,
        Self::IndependentSet,
        Self::ThreeSat,
        Self::Security,
        Self::Scores,
        Self::Types,
        Self::Bayesian,
        Self::Schedules,
    ];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Ties => "ties",
            Self::Opposed => "opposed",
            Self::Team => "team",
            Self::IndependentSet => "independent-set",
            Self::ThreeSat => "three-sat",
            Self::Security => "security",
            Self::Scores => "scores",
            Self::Types => "types",
            Self::Bayesian => "bayesian",
            Self::Schedules => "schedules",
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self, InputError> {
        Self::ALL.iter().copied().find(|family| family.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
            invalid(format!("unknown family {name:?}; the families are {}", names.join(", ")))
        })
    }
}

/// The size, the seed and the settings of one game.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The number of actions of each player. Some families have a shape of their own:
    ///
    /// - `independent-set` takes `[vertices]`, or three counts of which the last is the vertices.
    /// - `three-sat` takes `[variables, clauses]`, or three or four counts to come close to.
    /// - `security` takes the number of targets once for each attacker and once for the defender.
    /// - `scores` and `types` take `[targets, attackers]`, or a longer shape as `security` does.
    /// - `bayesian` takes `[the leader's actions, each type's actions, types]`.
    /// - `schedules` takes `[targets, schedules]`.
    pub shape: Vec<usize>,
    /// Selects the game.
    pub seed: u64,
    /// For `ties`: the largest payoff. The default is 3.
    pub top: Option<u32>,
    /// For `independent-set` and `three-sat`, in place of a shape: a DIMACS graph or CNF file.
    pub dimacs: Option<Vec<u8>>,
    /// For `three-sat`: the answer to plant in the formula. By default the seed decides.
    pub satisfiable: Option<bool>,
    /// For `security`, `scores` and `types`: the default is a fifth of the targets, and at least 1.
    /// For `schedules` it is the units, by default a tenth.
    pub resources: Option<usize>,
    /// For `security` and `scores`: the default is independent attackers.
    pub interaction: Option<Interaction>,
}

impl Parameters {
    /// A shape and a seed, with everything else at its default.
    pub fn new(shape: impl Into<Vec<usize>>, seed: u64) -> Self {
        Self { shape: shape.into(), seed, ..Self::default() }
    }

    /// The text of a DIMACS graph or CNF file, for one of the two reductions.
    pub fn from_dimacs(file: impl Into<Vec<u8>>) -> Self {
        Self { dimacs: Some(file.into()), ..Self::default() }
    }

    pub(super) fn validate(&self, family: Family) -> Result<(), InputError> {
        let settings: [(_, _, &[Family]); 5] = [
            ("top", self.top.is_some(), &[Family::Ties]),
            ("dimacs", self.dimacs.is_some(), &[Family::IndependentSet, Family::ThreeSat]),
            ("satisfiable", self.satisfiable.is_some(), &[Family::ThreeSat]),
            (
                "resources",
                self.resources.is_some(),
                &[Family::Security, Family::Scores, Family::Types, Family::Schedules],
            ),
            ("interaction", self.interaction.is_some(), &[Family::Security, Family::Scores]),
        ];
        for (name, given, families) in settings {
            if given && !families.contains(&family) {
                return Err(invalid(format!("the family {family} does not take {name}")));
            }
        }
        match self.dimacs {
            Some(_) if !self.shape.is_empty() || self.satisfiable.is_some() => {
                Err(invalid("a DIMACS file fixes the game: leave out shape and satisfiable"))
            }
            None if self.shape.is_empty() => Err(invalid("a shape is needed, such as 20,20,20")),
            _ if self.shape.contains(&0) => Err(invalid("each entry of shape must be at least 1")),
            _ => Ok(()),
        }
    }
}

pub(super) fn invalid(message: impl Into<String>) -> InputError {
    InputError::new("invalid_option", message)
}
