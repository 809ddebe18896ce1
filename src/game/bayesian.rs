//! Games of one leader against types of follower, each with tables of its own.

use super::{Constraint, constraint, validate_size, validate_weight};
use crate::error::InputError;
use crate::number::{Numbers, Rational};

/// A follower whose payoff does not depend on the others.
///
/// Each table has a row for each action of the leader and a column for each of the type's, and is
/// laid flat, row after row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FollowerType {
    /// The type's name.
    pub name: String,
    /// The factor on the leader's payoff from this type.
    pub weight: Rational,
    /// The name of each of its actions.
    pub actions: Vec<String>,
    /// Its own payoffs.
    pub payoffs: Numbers,
    /// The leader's payoffs against it.
    pub leader_payoffs: Numbers,
}

impl FollowerType {
    /// A type of weight 1.
    pub fn new(
        name: impl Into<String>,
        actions: Vec<String>,
        payoffs: Numbers,
        leader_payoffs: Numbers,
    ) -> Self {
        Self { name: name.into(), weight: Rational::ONE, actions, payoffs, leader_payoffs }
    }
}

/// A leader who gets the weighted sum of its payoffs against several types.
#[derive(Clone, Debug, PartialEq)]
pub struct Bayesian {
    title: Option<String>,
    actions: Vec<String>,
    types: Vec<FollowerType>,
    constraints: Vec<Constraint>,
}

impl Bayesian {
    /// A game from the names of the leader's actions, and the types.
    pub fn new(actions: Vec<String>, types: Vec<FollowerType>) -> Result<Self, InputError> {
        if types.is_empty() {
            return Err(InputError::game("/types", "a Bayesian game needs a type"));
        }
        if actions.is_empty() {
            return Err(InputError::game("/actions", "the leader needs at least one action"));
        }
        for (index, kind) in types.iter().enumerate() {
            validate_type(kind, index, actions.len())?;
        }
        Ok(Self { title: None, actions, types, constraints: Vec::new() })
    }

    /// Sets the title.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(title.into());
        self
    }

    /// Restricts the leader's strategy.
    pub fn with_constraints(mut self, constraints: Vec<Constraint>) -> Result<Self, InputError> {
        constraint::validate(&constraints, self.actions.len())?;
        self.constraints = constraints;
        Ok(self)
    }

    /// The title, if any.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The names of the leader's actions.
    pub fn actions(&self) -> &[String] {
        &self.actions
    }

    /// The types.
    pub fn types(&self) -> &[FollowerType] {
        &self.types
    }

    /// The side constraints on the leader.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }
}

fn validate_type(kind: &FollowerType, index: usize, rows: usize) -> Result<(), InputError> {
    let (place, columns) = (|field| format!("/types/{index}/{field}"), kind.actions.len());
    if columns == 0 {
        return Err(InputError::game(place("actions"), "a type needs at least one action"));
    }
    for (field, table) in [("payoffs", &kind.payoffs), ("leader_payoffs", &kind.leader_payoffs)] {
        if Some(table.len()) != rows.checked_mul(columns) {
            let message = format!(
                "expected {rows} rows of {columns} payoffs, a row for each action of the leader, \
                 and found {} payoffs",
                table.len()
            );
            return Err(InputError::game(place(field), message));
        }
        for (at, &payoff) in table.doubles().iter().enumerate() {
            validate_size(payoff, || {
                format!("{}/{}/{}", place(field), at / columns, at % columns)
            })?;
        }
    }
    validate_weight(&kind.weight, || place("weight"))
}
