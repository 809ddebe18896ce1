//! The value of `--strategy`.

use std::path::Path;

use serde_json::Value;

use super::Failure;
use super::input::Files;
use crate::formats::{self, text};
use crate::solve::Plan;
use crate::view::deployment::Stated;
use crate::{Exact, Game};

pub(super) const HELP: &str = "Shares such as 0.5,1/4,1/4; a JSON list or object keyed by name; a \
                               JSON list of deployments; or a file with one, such as the output of `solve --json`";

pub(super) fn read(game: &Game, argument: &str, files: &Files) -> Result<Plan, Failure> {
    let path = Path::new(argument);
    let is_list = argument.contains(',') || argument.parse::<Exact>().is_ok();
    let parse = |json: &str| {
        serde_json::from_str(json).map_err(|error| Failure::input(format!("--strategy: {error}")))
    };
    let value: Value = if argument.trim_start().starts_with(['[', '{']) {
        parse(argument)?
    } else if is_list && !path.is_file() {
        argument.split(',').collect()
    } else {
        parse(&text::decode(&files.read(path)?)?)?
    };
    let lotteries = ["/result/deployments", "/deployments"].map(|place| value.pointer(place));
    let bare = Some(&value).filter(|value| value[0].is_object());
    if let Some(lottery) = lotteries.into_iter().chain([bare]).flatten().find(|own| own.is_array())
    {
        return Ok(Plan::Deployments(Stated::all(&formats::read_deployments(game, lottery)?)?));
    }
    // A result's fractions come before its floats, which may fall on the wrong side of a tie.
    let places = ["/result/exact/strategy", "/exact/strategy", "/strategy"];
    let mut inner = places.into_iter().filter_map(|place| value.pointer(place));
    match inner.find(|inner| !inner.is_number() && !inner.is_string()) {
        Some(Value::Null) => Err(Failure::input("--strategy: that result has no strategy")),
        inner => Ok(Plan::Shares(formats::read_strategy(game, inner.unwrap_or(&value))?)),
    }
}
