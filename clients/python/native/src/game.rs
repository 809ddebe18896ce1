//! A game that has been read, and what can be done with it.

use std::io;
use std::sync::Arc;
use std::time::Instant;

use firstmover::formats::{self, ReadOptions, Reading, Request};
use firstmover::{Deployment, Game, Method, Options, Rational};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::Serialize;
use serde_json::{Value, json};

use crate::refusal::Refusal;
use crate::task::{self, Stoppable};

/// The same as the command's default.
const MAX_UNPACKED: u64 = 1 << 30;

/// Names and values, as in the query of a submission.
type Query = Vec<(String, String)>;

#[pyclass(frozen, name = "Game", module = "firstmover_native")]
pub struct LoadedGame(Arc<Loaded>);

struct Loaded {
    game: Game,
    options: Options,
    reading: Reading,
    read_seconds: f64,
}

#[pymethods]
impl LoadedGame {
    #[new]
    fn new(python: Python<'_>, file: PyBackedBytes, query: Query) -> PyResult<Self> {
        task::run(python, move |_| load(&file, query)).map(|loaded| Self(Arc::new(loaded)))
    }

    /// The `type` and the `reading` of a job's `game`.
    fn summary(&self) -> String {
        let kind = match self.0.game {
            Game::Security(_) => "security",
            Game::Bayesian(_) => "bayesian",
            _ => "normal_form",
        };
        to_json(&json!({"type": kind, "reading": self.0.reading}))
    }

    fn to_json(&self, python: Python<'_>) -> PyResult<String> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |_| Ok(to_text(|out| formats::write_json(&loaded.game, out))))
    }

    /// The game after a JSON Patch, with the same options.
    fn revise(&self, python: Python<'_>, patch: PyBackedBytes) -> PyResult<Self> {
        let parent = Arc::clone(&self.0);
        task::run(python, move |_| {
            let started = Instant::now();
            let Request { game, reading, .. } =
                formats::revise(&parent.game, &patch, &ReadOptions::default())?;
            let (options, read_seconds) = (parent.options.clone(), started.elapsed().as_secs_f64());
            Ok(Self(Arc::new(Loaded { game, options, reading, read_seconds })))
        })
    }

    /// The result, and its certificate if one was asked for and kept.
    fn solve(&self, python: Python<'_>, query: Query) -> PyResult<(String, Option<Vec<u8>>)> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |monitor| {
            let options = overridden(loaded.options.clone(), &query)?;
            if options.method != Method::Bnb {
                let detail = "the paper's methods run on HiGHS, which only the service and the \
                              command have; leave `method` out";
                return Err(Refusal::new("unsupported", detail, Some("/options/method")));
            }
            let mut solution = firstmover::solve_with(&loaded.game, &options, monitor)?;
            solution.stats.read_seconds = loaded.read_seconds;
            solution.warnings.splice(..0, loaded.reading.warnings.iter().cloned());
            Ok((to_json(&solution), solution.certificate))
        })
    }

    fn evaluate(&self, python: Python<'_>, plan: PyBackedBytes) -> PyResult<String> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |monitor| {
            let (game, tolerance) = (&loaded.game, &loaded.options.follower_tolerance.0);
            Ok(to_json(&match Plan::read(game, &plan)? {
                Plan::Shares(shares) => {
                    firstmover::evaluate_with(game, &shares, tolerance, monitor)
                }
                Plan::Deployments(all) => {
                    firstmover::evaluate_deployments_with(game, &all, tolerance, monitor)
                }
            }?))
        })
    }

    #[pyo3(signature = (plan, count, seed, csv))]
    fn draw(
        &self,
        python: Python<'_>,
        plan: PyBackedBytes,
        count: usize,
        seed: Option<u64>,
        csv: bool,
    ) -> PyResult<String> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |monitor| {
            let game = &loaded.game;
            let samples = match Plan::read(game, &plan)? {
                Plan::Shares(shares) => {
                    firstmover::sample_with(game, &shares, count, seed, monitor)
                }
                Plan::Deployments(all) => firstmover::sample_deployments(game, &all, count, seed),
            }?;
            Ok(if csv {
                to_text(|out| formats::write_samples_csv(&samples, out))
            } else {
                to_json(&samples)
            })
        })
    }

    fn coverage_csv(
        &self,
        python: Python<'_>,
        names: Vec<String>,
        strategy: Vec<f64>,
    ) -> PyResult<String> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |_| {
            if names != loaded.game.strategy_names() {
                return Err(Refusal::new("wrong_game", "this is the result of another game", None));
            }
            Ok(to_text(|out| formats::write_coverage_csv(&loaded.game, &strategy, out)))
        })
    }

    fn verify(&self, python: Python<'_>, certificate: PyBackedBytes) -> PyResult<String> {
        let loaded = Arc::clone(&self.0);
        task::run(python, move |monitor| {
            Ok(to_json(&firstmover::verify(&loaded.game, Stoppable(&certificate, monitor))?))
        })
    }
}

fn load(file: &[u8], query: Query) -> Result<Loaded, Refusal> {
    let (mut read, mut rest) = (ReadOptions::default(), Query::new());
    for (name, text) in query {
        match name.as_str() {
            "leader" => read.leader = Some(text),
            "sheet" => read.sheet = Some(text),
            "columns" => read.columns = Some(text),
            "resources" => {
                let detail = "resources must be a whole number";
                let fault = |_| Refusal::new("invalid_parameter", detail, Some("resources"));
                read.resources = Some(text.parse().map_err(fault)?);
            }
            _ => rest.push((name, text)),
        }
    }
    let started = Instant::now();
    let plain = formats::unpack(file, MAX_UNPACKED).map_err(|error| {
        Refusal::new(error.code, format!("cannot unpack the game: {error}"), None)
    })?;
    let request = formats::read(plain.as_deref().unwrap_or(file), &read)?;
    let mut options = Options::default();
    request.options.iter().try_for_each(|(name, value)| options.set(name, value))?;
    Ok(Loaded {
        game: request.game,
        options: overridden(options, &rest)?,
        reading: request.reading,
        read_seconds: started.elapsed().as_secs_f64(),
    })
}

fn overridden(mut options: Options, query: &Query) -> Result<Options, Refusal> {
    query.iter().try_for_each(|(name, text)| options.set_text(name, text))?;
    Ok(options)
}

enum Plan {
    Shares(Vec<Rational>),
    Deployments(Vec<Deployment>),
}

impl Plan {
    /// Reads `{"strategy": …}` or `{"deployments": …}`.
    fn read(game: &Game, json: &[u8]) -> Result<Self, Refusal> {
        let plan: Value = serde_json::from_slice(json)
            .map_err(|error| Refusal::new("invalid_json", error, None))?;
        Ok(match plan.get("deployments") {
            Some(deployments) => Self::Deployments(formats::read_deployments(game, deployments)?),
            None => Self::Shares(formats::read_strategy(game, &plan["strategy"])?),
        })
    }
}

fn to_json(reply: &impl Serialize) -> String {
    serde_json::to_string(reply).expect("a reply's keys are text")
}

fn to_text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("writing to memory does not fail");
    String::from_utf8(bytes).expect("sheets are written in UTF-8")
}
