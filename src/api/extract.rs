//! The job and the parameters that a request names.

use std::str::FromStr;
use std::time::Duration;

use axum::extract::{FromRequestParts, Path, Query};
use axum::http::StatusCode;
use axum::http::request::Parts;
use uuid::Uuid;

use super::caller::Owner;
use super::{Problem, Service};
use crate::store::{Job, Outline};

const MAX_WAIT_SECONDS: f64 = 3600.0;

/// The job in the path, and who is asking.
#[derive(Clone)]
pub(super) struct Target {
    pub owner: Owner,
    pub id: Uuid,
}

impl<S: Send + Sync> FromRequestParts<S> for Target {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Path(id) =
            Path::from_request_parts(parts, state).await.map_err(|_| Problem::no_job())?;
        let owner = parts.extensions.get().cloned();
        Ok(Self { owner: owner.ok_or_else(|| Problem::internal("a route lacks `admit`"))?, id })
    }
}

impl Service {
    /// The job, provided that it is the caller's. Every route checks that before it uses an id.
    pub(super) async fn job(&self, target: &Target) -> Result<Job, Problem> {
        self.store.job(&target.owner.0, target.id).await?.ok_or_else(Problem::no_job)
    }

    /// The same, for routes that need neither the strategy nor the result.
    pub(super) async fn outline(&self, target: &Target) -> Result<Outline, Problem> {
        self.store.outline(&target.owner.0, target.id).await?.ok_or_else(Problem::no_job)
    }
}

/// The query parameters that have not been taken yet.
pub(super) struct Parameters(pub Vec<(String, String)>);

impl<S: Send + Sync> FromRequestParts<S> for Parameters {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        let query = Query::try_from_uri(&parts.uri);
        query
            .map(|Query(pairs)| Self(pairs))
            .map_err(|_| Problem::parameter("query", "is malformed"))
    }
}

impl Parameters {
    pub(super) fn take_all(&mut self, name: &str) -> Vec<String> {
        self.0.extract_if(.., |(key, _)| key == name).map(|(_, value)| value).collect()
    }

    /// Takes a parameter that may be given once. `expected` describes what `read` accepts.
    pub(super) fn take_with<T>(
        &mut self,
        name: &str,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        match self.take_all(name).as_slice() {
            [] => Ok(None),
            [text] => read(text).map(Some).ok_or_else(|| {
                Problem::parameter(name, format_args!("must be {expected}, not {text:?}"))
            }),
            _ => Err(Problem::parameter(name, "is given more than once")),
        }
    }

    pub(super) fn take<T: FromStr>(
        &mut self,
        name: &str,
        expected: &str,
    ) -> Result<Option<T>, Problem> {
        self.take_with(name, expected, |text| text.parse().ok())
    }

    /// Takes a parameter that must be one of a few words.
    pub(super) fn take_choice(
        &mut self,
        name: &str,
        words: &[&'static str],
    ) -> Result<Option<&'static str>, Problem> {
        let known = |text: &str| words.iter().copied().find(|&word| word == text);
        self.take_with(name, &words.join(" or "), known)
    }

    pub(super) fn take_wait(&mut self) -> Result<Duration, Problem> {
        let seconds = |text: &str| text.parse().ok().filter(|s: &f64| s.is_finite() && *s >= 0.0);
        let wait = self.take_with("wait", "a number of seconds, 0 or more", seconds)?;
        Ok(Duration::from_secs_f64(wait.unwrap_or(0.0).abs().min(MAX_WAIT_SECONDS)))
    }

    /// Refuses any parameter that is left.
    pub(super) fn finish(self) -> Result<(), Problem> {
        let Some((name, _)) = self.0.first() else { return Ok(()) };
        let detail = format!("unknown query parameter {name:?}");
        Err(Problem::new(StatusCode::BAD_REQUEST, "unknown_field", detail).at(name))
    }
}
