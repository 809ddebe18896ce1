//! What to solve for, by which method, and when to stop.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::InputError;
use crate::number::{self, Exact, Rational};

/// Which pure equilibrium the followers play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Concept {
    /// The worst one for the leader.
    #[default]
    Pessimistic,
    /// The best one for the leader.
    Optimistic,
}

/// The algorithm. All but `bnb` are the paper's, and run on HiGHS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The exact default search.
    #[default]
    Bnb,
    /// Branch and bound with MILPs at its nodes.
    BnbMilp,
    /// Every outcome configuration in turn.
    Enumeration,
    /// The single-level MILP, with its dual variables bounded by `big_m`.
    RestrictedMilp,
    /// A local solution of the single-level QCQP.
    Qcqp,
    /// One LP for each profile; optimistic only.
    MultiLp,
}

/// The options of one solve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Which pure equilibrium the followers play.
    pub concept: Concept,
    /// The algorithm.
    pub method: Method,
    /// The most that the strategy may lose against a supremum that is not attained. The default
    /// is 1/10,000 of the range of the leader's payoffs.
    pub alpha: Option<Exact>,
    /// Stop after this many seconds.
    pub time_limit: Option<f64>,
    /// Stop once the upper bound minus the lower bound is at most this.
    pub gap: Exact,
    /// Stop after this many nodes.
    pub node_limit: Option<u64>,
    /// Threads that share the search.
    pub threads: usize,
    /// A profile is an equilibrium while no follower gains more than this by deviating.
    pub follower_tolerance: Exact,
    /// The bound on the dual variables of `restricted-milp`.
    pub big_m: f64,
    /// Keep a proof of the result.
    pub certificate: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            concept: Concept::default(),
            method: Method::default(),
            alpha: None,
            time_limit: None,
            gap: Exact::default(),
            node_limit: None,
            threads: 1,
            follower_tolerance: Exact::default(),
            big_m: 100.0,
            certificate: false,
        }
    }
}

const MAX_THREADS: usize = 1024;

impl Options {
    /// Sets one option by name from JSON. Null restores its default.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<(), InputError> {
        let place = format!("/options/{}", name.replace('~', "~0").replace('/', "~1"));
        let Ok(Value::Object(mut fields)) = serde_json::to_value(&*self) else {
            unreachable!("options serialise as an object");
        };
        if fields.remove(name).is_none() {
            let known: Vec<&str> = fields.keys().map(String::as_str).collect();
            let message = format!("unknown option {name:?}; the options are {}", known.join(", "));
            return Err(InputError::new("unknown_field", message).at(place));
        }
        if !value.is_null() {
            fields.insert(name.to_owned(), value.clone());
        }
        *self = serde_json::from_value(Value::Object(fields)).map_err(|error| {
            InputError::new("invalid_option", format!("{name}: {error}")).at(place)
        })?;
        Ok(())
    }

    /// Sets one option by name from the text of a flag or a query parameter.
    pub fn set_text(&mut self, name: &str, text: &str) -> Result<(), InputError> {
        let exact = matches!(name, "alpha" | "gap" | "follower_tolerance");
        let literal = serde_json::from_str(text).ok().filter(|_| !exact);
        self.set(name, &literal.unwrap_or_else(|| text.into()))
    }

    /// Checks the range of each option.
    pub(crate) fn validate(&self) -> Result<(), InputError> {
        let positive = |value: f64| value.is_finite() && value > 0.0;
        let fits = |value: &Exact| value.0 >= Rational::ZERO && number::in_range(&value.0).is_ok();
        let usable = |alpha: &Exact| fits(alpha) && !alpha.0.is_zero();
        let rules = [
            ("alpha", self.alpha.iter().all(usable), "above 0, and at most 1e300"),
            ("time_limit", self.time_limit.is_none_or(positive), "a number of seconds above 0"),
            ("gap", fits(&self.gap), "from 0 to 1e300"),
            ("node_limit", self.node_limit != Some(0), "at least 1"),
            ("threads", (1..=MAX_THREADS).contains(&self.threads), "from 1 to 1024"),
            ("follower_tolerance", fits(&self.follower_tolerance), "from 0 to 1e300"),
            ("big_m", positive(self.big_m), "above 0"),
        ];
        match rules.into_iter().find(|(_, holds, _)| !holds) {
            None => Ok(()),
            Some((name, _, range)) => {
                let error = InputError::new("invalid_option", format!("{name} must be {range}"));
                Err(error.at(format!("/options/{name}")))
            }
        }
    }
}
