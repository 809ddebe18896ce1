//! The course of a job: its history, and live events.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::response::IntoResponse;
use axum::response::sse::{Event, KeepAlive, Sse};
use futures_util::{StreamExt, stream};
use serde::Serialize;
use utoipa::ToSchema;

use super::extract::{Parameters, Target};
use super::memory::Buffer;
use super::schemas::{JobEvent, JobId};
use super::{Problem, Service, State};
use crate::store::{Job, Point, Status, Watch, raw_json};

const MAX_POINTS: usize = 200;

/// As often as a worker stores its bounds.
const PAUSE: Duration = Duration::from_millis(200);

/// How the bounds have moved.
#[derive(Serialize, ToSchema)]
pub(super) struct History {
    /// At most 200 points, oldest first. The last is the latest.
    progress: Vec<Point>,
}

/// Get the history of the bounds
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/progress",
    tag = "progress",
    params(JobId),
    responses((status = 200, description = "Empty until the job has started.", body = History)),
)]
pub(super) async fn progress(
    service: State,
    target: Target,
    parameters: Parameters,
) -> Result<Json<History>, Problem> {
    parameters.finish()?;
    let latest = service.outline(&target).await?.point;
    let mut points = service.store.history(target.id).await?;
    if latest.elapsed_seconds > points.last().map_or(0.0, |last| last.elapsed_seconds) {
        points.push(latest);
    }
    if points.len() > MAX_POINTS {
        let spread = |index| points[index * (points.len() - 1) / (MAX_POINTS - 1)];
        points = (0..MAX_POINTS).map(spread).collect();
    }
    Ok(Json(History { progress: points }))
}

/// Follow a job
///
/// Server-sent events, each with the whole job as its data: `progress` whenever it changes, and
/// lastly `finished`. If the job is deleted, the last event is `deleted`, with a problem.
#[utoipa::path(
    get,
    path = "/v1/jobs/{id}/events",
    tag = "progress",
    params(JobId),
    responses((status = 200, description = "The events.", body = JobEvent,
        content_type = "text/event-stream")),
)]
pub(super) async fn events(
    service: State,
    target: Target,
    parameters: Parameters,
) -> Result<impl IntoResponse, Problem> {
    parameters.finish()?;
    let watch = service.store.watch(target.id);
    let job = service.job(&target).await?;
    let mut feed = Feed { service: Arc::clone(&service), target, watch, sent: None, share: None };
    let first = feed.event(&job)?;
    let later = stream::unfold(feed, |mut feed| async move { Some((feed.next().await?, feed)) });
    let events = stream::iter([first]).chain(later).map(Ok::<_, Infallible>);
    // The header keeps nginx from holding events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::default())))
}

struct Feed {
    service: Arc<Service>,
    target: Target,
    watch: Watch,
    /// What the last event showed.
    sent: Option<(Status, Point)>,
    /// The last event's memory. The connection asks for the next only once it has sent most of it.
    share: Option<Buffer>,
}

impl Feed {
    fn event(&mut self, job: &Job) -> Result<Event, Problem> {
        let data = raw_json(job);
        self.share = Some(self.service.memory.share_for_jobs(data.get().len())?);
        self.sent = Some((job.head.status, job.progress.point));
        let name = if job.head.status.is_final() { "finished" } else { "progress" };
        Ok(Event::default().event(name).data(data.get()))
    }

    async fn next(&mut self) -> Option<Event> {
        self.share = None;
        while !self.sent.is_some_and(|(status, _)| status.is_final()) {
            self.service.stop.run_until_cancelled(self.watch.wait(PAUSE)).await?;
            match self.service.store.job(&self.target.owner.0, self.target.id).await {
                Ok(Some(job)) if self.sent == Some((job.head.status, job.progress.point)) => {}
                // An event for which there is no memory is tried again.
                Ok(Some(job)) => {
                    if let Ok(event) = self.event(&job) {
                        return Some(event);
                    }
                }
                Ok(None) => {
                    self.sent = Some((Status::Cancelled, Point::default()));
                    let problem = raw_json(&Problem::no_job());
                    return Some(Event::default().event("deleted").data(problem.get()));
                }
                // The stream outlasts an outage.
                Err(_) => {}
            }
        }
        None
    }
}
