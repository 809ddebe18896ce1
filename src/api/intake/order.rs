//! What a submission says outside its body.

use std::collections::BTreeSet;

use axum::http::HeaderMap;
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

use crate::api::caller::IDEMPOTENCY_KEY;
use crate::api::extract::Parameters;
use crate::api::{Limits, Problem};
use crate::formats::{self, ReadOptions};
use crate::store::{Idempotency, raw_json};
use crate::{InputError, Options};

pub(in crate::api) struct Order {
    pub(super) read: ReadOptions,
    pub(super) labels: Vec<String>,
    options: Vec<(String, String)>,
    /// The idempotency key, and the parameters in a fixed order.
    idempotency: Option<(String, String)>,
}

impl Order {
    pub fn new(
        limits: &Limits,
        mut query: Parameters,
        headers: &HeaderMap,
    ) -> Result<Self, Problem> {
        let idempotency = headers.get(IDEMPOTENCY_KEY).map(|key| {
            let key = key.to_str().ok().filter(|key| (1..=255).contains(&key.len()));
            let fault =
                || Problem::parameter("Idempotency-Key", "must be 1 to 255 ASCII characters");
            let parameters = raw_json(&query.0.iter().collect::<BTreeSet<_>>());
            key.map(|key| (key.to_owned(), parameters.get().to_owned())).ok_or_else(fault)
        });
        let read = ReadOptions {
            leader: query.take("leader", "an index or a name")?,
            resources: query.take("resources", formats::WHOLE_RESOURCES)?,
            columns: query.take("columns", "a list of HEADING=ROLE")?,
            sheet: query.take("sheet", "a name")?,
            limits: limits.input.clone(),
        };
        let labels = query.take_all("label");
        let mut seen = BTreeSet::new();
        for (name, text) in &query.0 {
            if !seen.insert(name) {
                return Err(Problem::parameter(name, "is given more than once"));
            }
            // A slip in the query is refused before the body is sent.
            Options::default().set_text(name, text).map_err(|error| error.at(name))?;
        }
        Ok(Self { read, labels, options: query.0, idempotency: idempotency.transpose()? })
    }

    /// The request's key, if it has one, with the digest of the request that has this body.
    pub(super) fn idempotency(&self, body: &[u8]) -> Option<Idempotency> {
        let (key, parameters) = self.idempotency.as_ref()?;
        let digest = Sha256::new().chain_update(parameters).chain_update(body).finalize();
        Some(Idempotency { key: key.clone(), fingerprint: digest.to_vec() })
    }

    /// Whether the query has a say in how a game is read.
    pub(super) fn changes_game(&self) -> bool {
        let ReadOptions { leader, resources, sheet, columns, .. } = &self.read;
        leader.is_some() || resources.is_some() || sheet.is_some() || columns.is_some()
    }

    /// Readers name places in the body only, even where the query gave the faulty value.
    pub(super) fn blame_query(&self, error: InputError) -> InputError {
        match (error.code, error.place.as_deref()) {
            ("invalid_leader", None) if self.read.leader.is_some() => error.at("leader"),
            ("invalid_option", None) | (_, Some("/resources" | "/game/resources"))
                if self.read.resources.is_some() =>
            {
                error.at("resources")
            }
            _ => error,
        }
    }

    /// `options`, overridden by those `given` and then by the query's.
    pub(super) fn options(
        &self,
        mut options: Options,
        given: &Map<String, Value>,
        limits: &Limits,
    ) -> Result<Options, InputError> {
        given.iter().try_for_each(|(name, value)| options.set(name, value))?;
        self.options.iter().try_for_each(|(name, text)| options.set_text(name, text))?;
        let most = limits.time.as_secs_f64();
        let seconds =
            *options.time_limit.get_or_insert(limits.default_time.as_secs_f64().min(most));
        let exceeded = |name: &str, most: f64| {
            let message = format!("{name} is over this server's limit of {most}");
            Err(InputError::new("limit_exceeded", message).at(format!("/options/{name}")))
        };
        if seconds > most {
            return exceeded("time_limit", most);
        }
        if options.threads > limits.threads {
            return exceeded("threads", limits.threads as f64);
        }
        Ok(options)
    }
}
