//! A bound on the memory that all requests hold at once.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::{Body, Bytes};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::Problem;
use crate::formats::Effort;

/// Up to this size, jobs and lists of them can be read however busy the process is.
pub(super) const MAX_UNCHARGED: usize = 256 << 10;

pub(super) struct Budget {
    whole: usize,
    free: AtomicUsize,
    /// No request is charged more. So one that is within the other limits can always run, and
    /// small ones can run beside it.
    most_for_one: usize,
}

impl Budget {
    pub(super) fn new(bytes: usize) -> Arc<Self> {
        Arc::new(Self {
            whole: bytes,
            free: AtomicUsize::new(bytes),
            most_for_one: bytes - bytes / 8,
        })
    }

    /// An empty buffer for a new request.
    pub(super) fn buffer(self: &Arc<Self>) -> Buffer {
        Buffer { bytes: Vec::new(), charged: 0, budget: Arc::clone(self) }
    }

    /// The share for so many bytes of stored jobs, to hold while they are sent.
    pub(super) fn share_for_jobs(self: &Arc<Self>, bytes: usize) -> Result<Buffer, Problem> {
        let mut share = self.buffer();
        if bytes > MAX_UNCHARGED {
            share.charge(bytes)?;
        }
        Ok(share)
    }

    fn admit_reply(&self, bytes: usize) -> Result<(), Problem> {
        if bytes <= self.whole {
            return Ok(());
        }
        let detail =
            format!("the reply is over this server's --request-memory of {} bytes", self.whole);
        Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, "limit_exceeded", detail))
    }

    /// A reply with a job, or a list of them.
    pub(super) fn reply_with(self: &Arc<Self>, jobs: &impl Serialize) -> Result<Response, Problem> {
        let bytes = serde_json::to_vec(jobs).map_err(Problem::internal)?;
        let mut reply = self.share_for_jobs(bytes.len())?;
        reply.bytes = bytes;
        Ok(reply.into_json())
    }

    /// A reply that is owed even if there is no room for it, since it tells what has been stored.
    pub(super) fn receipt(self: &Arc<Self>, stored: &impl Serialize) -> Response {
        self.reply_with(stored).unwrap_or_else(|_| axum::Json(stored).into_response())
    }
}

/// A request's bytes, and its share of the budget, which returns when this is dropped.
pub(super) struct Buffer {
    pub bytes: Vec<u8>,
    charged: usize,
    budget: Arc<Budget>,
}

pub(super) fn busy() -> Problem {
    let detail = "other requests hold all the memory that is set aside for them; try again";
    Problem::new(StatusCode::SERVICE_UNAVAILABLE, "busy", detail)
}

impl Buffer {
    /// Accounts for memory that is about to be used. It never waits, since requests that each hold
    /// a part would wait for one another.
    pub(super) fn charge(&mut self, bytes: usize) -> Result<(), Problem> {
        let more = bytes.min(self.budget.most_for_one - self.charged);
        let take = |free: usize| free.checked_sub(more);
        self.budget
            .free
            .fetch_update(Ordering::AcqRel, Ordering::Acquire, take)
            .map_err(|_| busy())?;
        self.charged += more;
        Ok(())
    }

    pub(super) fn charged(&self) -> usize {
        self.charged
    }

    /// Gives back a part of the share, whose memory has been freed.
    pub(super) fn refund(&mut self, bytes: usize) {
        self.charged -= bytes;
        self.budget.free.fetch_add(bytes, Ordering::AcqRel);
    }

    /// Accounts for a reply that is built in memory before it is written.
    pub(super) fn reserve_reply(&mut self, bytes: usize) -> Result<(), Problem> {
        self.budget.admit_reply(bytes)?;
        self.charge(bytes)
    }

    pub(super) fn push(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.charge(bytes.len())?;
        self.bytes.try_reserve(bytes.len()).map_err(|_| busy())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Appends what `write` writes, for as long as there is room and the request is wanted.
    pub(super) fn fill(
        &mut self,
        effort: &Effort,
        write: impl FnOnce(&mut BufWriter<Filler>) -> io::Result<()>,
    ) -> Result<(), Problem> {
        let mut out = BufWriter::new(Filler { buffer: self, effort, refusal: None });
        let written = write(&mut out).and_then(|()| out.flush());
        let (Filler { refusal, .. }, _) = out.into_parts();
        written.map_err(|error| refusal.unwrap_or_else(|| Problem::internal(error)))
    }

    pub(super) fn into_json(self) -> Response {
        ([(CONTENT_TYPE, "application/json")], self.into_body()).into_response()
    }

    /// A reply that keeps its share until it has been sent, and gives back the rest now.
    pub(super) fn into_body(mut self) -> Body {
        self.refund(self.charged.saturating_sub(self.bytes.len()));
        Bytes::from_owner(self).into()
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// Keeps the reason why a write failed, which writers of files do not pass on.
pub(super) struct Filler<'a> {
    buffer: &'a mut Buffer,
    effort: &'a Effort,
    refusal: Option<Problem>,
}

impl Filler<'_> {
    /// A small game can be huge as text, since a long fraction is stored once and written often.
    fn push(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.buffer.budget.admit_reply(self.buffer.bytes.len() + bytes.len())?;
        if self.effort.is_stopped() { Err(busy()) } else { self.buffer.push(bytes) }
    }
}

impl Write for Filler<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map(|()| bytes.len()).map_err(|refusal| {
            self.refusal = Some(refusal);
            io::ErrorKind::OutOfMemory.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.budget.free.fetch_add(self.charged, Ordering::AcqRel);
    }
}
