//! A lottery over deployments of the caller's own, from JSON.

use serde_json::{Map, Value};

use super::Limits;
use super::effort::Effort;
use super::pointer::Within;
use super::strategy::{self, fault, share};
use super::text::quoted;
use crate::error::InputError;
use crate::game::Game;
use crate::halt::uninterrupted;
use crate::number::{self, Rational};
use crate::view::Deployment;
use crate::view::deployment::{self, Stated, StatedUnit};

/// The most bits in the common denominator of the chances.
const MAX_BITS: usize = 1 << 17;

/// Reads a list of deployments, as a result has them. Each needs `probability` or
/// `exact_probability`, and each of its assignments needs `resource`, with `schedule` or `targets`.
pub fn read_deployments(game: &Game, deployments: &Value) -> Result<Vec<Deployment>, InputError> {
    let plan = deployment::resolve(game, &stated(deployments, &Effort::UNBOUNDED)?)?;
    let lottery = plan.lottery.expect("deployments make a lottery");
    Ok(uninterrupted(|halt| deployment::describe(game, &lottery, halt)))
}

/// The same before the names are looked up, with a bound on the work.
pub(crate) fn stated(deployments: &Value, effort: &Effort) -> Result<Vec<Stated>, InputError> {
    let limits = &strategy::limits(effort);
    let all =
        each(deployments, "deployments", |value| read_deployment(value, limits)).and_then(|all| {
            let message =
                "the probabilities have too long a common denominator; round them to decimals";
            let common = number::common_denominator(all.iter().map(|own| &own.chance), MAX_BITS);
            common.map(|_| all).ok_or_else(|| InputError::new("limit_exceeded", message))
        });
    all.within("deployments")
}

fn read_deployment(value: &Value, limits: &Limits) -> Result<Stated, InputError> {
    let fields = object(value, &["probability", "exact_probability", "assignments"])?;
    let chance = |name| field(fields, name, |value| share(value, limits));
    let chance: Option<Rational> = match (chance("exact_probability")?, chance("probability")?) {
        // Whoever edits one of the two must not be overruled by the other.
        (Some(exact), Some(float)) if number::nearest(&(&exact - &float)).abs() > 1e-9 => {
            return Err(fault("probability and exact_probability differ; leave one out"));
        }
        (exact, float) => exact.or(float),
    };
    let units = field(fields, "assignments", |value| each(value, "assignments", read_unit))?;
    Ok(Stated {
        chance: chance.ok_or_else(|| fault("a deployment needs \"probability\""))?,
        units: units
            .ok_or_else(|| fault("a deployment needs \"assignments\"; [] is an idle day"))?,
    })
}

/// The unit's number, the cost and the path follow from the rest.
fn read_unit(value: &Value) -> Result<StatedUnit, InputError> {
    let fields = object(value, &["resource", "schedule", "targets", "unit", "cost", "path"])?;
    let name =
        |value: &Value| value.as_str().map(str::to_owned).ok_or_else(|| fault("expected a name"));
    Ok(StatedUnit {
        resource: field(fields, "resource", name)?
            .ok_or_else(|| fault("an assignment needs \"resource\""))?,
        schedule: field(fields, "schedule", name)?,
        targets: field(fields, "targets", |value| each(value, "names", name))?,
    })
}

fn each<T>(
    value: &Value,
    what: &str,
    read: impl Fn(&Value) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let list = value.as_array().ok_or_else(|| fault(&format!("expected a list of {what}")))?;
    list.iter().enumerate().map(|(index, value)| read(value).within(index)).collect()
}

fn object<'a>(value: &'a Value, known: &[&str]) -> Result<&'a Map<String, Value>, InputError> {
    let fields = value.as_object().ok_or_else(|| fault("expected an object"))?;
    let Some(key) = fields.keys().find(|key| !known.contains(&key.as_str())) else {
        return Ok(fields);
    };
    let message =
        format!("unknown field {}; the fields here are {}", quoted(key), known.join(", "));
    Err(InputError::new("unknown_field", message)).within(key)
}

/// Null counts as absent.
fn field<T>(
    fields: &Map<String, Value>,
    name: &str,
    read: impl Fn(&Value) -> Result<T, InputError>,
) -> Result<Option<T>, InputError> {
    fields.get(name).filter(|value| !value.is_null()).map(read).transpose().within(name)
}
