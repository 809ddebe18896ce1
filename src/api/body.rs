//! Receiving and unpacking a body, within the limits on size, memory and patience.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use axum::body::HttpBody;
use axum::extract::Request;
use axum::http::header::{CONNECTION, CONTENT_ENCODING};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use futures_util::StreamExt;
use tokio::time::{Instant, timeout_at};

use super::memory::{self, Buffer};
use super::{Problem, Service};
use crate::formats::Effort;
use crate::formats::packing::{Packing, is_archive};

/// A body must average this many bytes a second, once `client_timeout` has passed.
const MIN_RATE: f64 = 16_384.0;

/// The most output that zstd's decoder keeps, by its default limit.
const ZSTD_WINDOW: usize = 128 << 20;

/// How much is unpacked between two charges for the window.
const STEP: u64 = 1 << 20;

/// A body as it arrived.
pub(super) struct Upload {
    buffer: Buffer,
    packing: Option<Packing>,
    limit: usize,
}

/// Set once a request's body has been read to its end.
#[derive(Clone, Default)]
struct Received(Arc<AtomicBool>);

/// A connection is closed after a body that was left unread. Unless the reply says so, the client
/// sends its next request into it.
pub(super) async fn announce_close(mut request: Request, next: Next) -> Response {
    let (received, has_body) = (Received::default(), !request.body().is_end_stream());
    request.extensions_mut().insert(received.clone());
    let mut response = next.run(request).await;
    if has_body && !received.0.load(Ordering::Relaxed) {
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

fn too_large(limit: usize) -> Problem {
    let detail = format!("the body is over the limit of {limit} bytes, counted after unpacking");
    Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "body_too_large", detail)
}

fn unreadable(detail: String) -> Problem {
    Problem::new(StatusCode::BAD_REQUEST, "invalid_body", detail)
}

fn declared_packing(headers: &HeaderMap) -> Result<Option<Packing>, Problem> {
    match headers.get(CONTENT_ENCODING).map(|name| name.as_bytes().to_ascii_lowercase()).as_deref()
    {
        None | Some(b"identity" | b"") => Ok(None),
        Some(b"gzip" | b"x-gzip") => Ok(Some(Packing::Gzip)),
        Some(b"zstd") => Ok(Some(Packing::Zstd)),
        Some(_) => {
            let detail = "Content-Encoding must be gzip or zstd";
            let status = StatusCode::UNSUPPORTED_MEDIA_TYPE;
            Err(Problem::new(status, "unsupported_encoding", detail).at("Content-Encoding"))
        }
    }
}

impl Service {
    /// Memory is charged as bytes arrive, so declaring a length reserves nothing.
    pub(super) async fn receive(&self, request: Request, limit: usize) -> Result<Upload, Problem> {
        let declared = declared_packing(request.headers())?;
        if request.body().size_hint().lower() > limit as u64 {
            return Err(too_large(limit));
        }
        let received: Received = request.extensions().get().cloned().unwrap_or_default();
        let mut chunks = request.into_body().into_data_stream();
        let (mut buffer, started) = (self.memory.buffer(), Instant::now());
        loop {
            let earned = started + Duration::from_secs_f64(buffer.bytes.len() as f64 / MIN_RATE);
            let deadline = earned.min(Instant::now()) + self.limits.client_timeout;
            let next = timeout_at(deadline, chunks.next()).await.map_err(|_| {
                Problem::new(StatusCode::REQUEST_TIMEOUT, "slow_client", "the body came too slowly")
            })?;
            let Some(chunk) = next else { break };
            let chunk =
                chunk.map_err(|error| unreadable(format!("the body broke off: {error}")))?;
            if buffer.bytes.len() + chunk.len() > limit {
                return Err(too_large(limit));
            }
            buffer.push(&chunk)?;
        }
        received.0.store(true, Ordering::Relaxed);
        let packing = declared.or(Packing::of(&buffer.bytes));
        Ok(Upload { buffer, packing, limit })
    }
}

impl Upload {
    /// The size, unless the body is packed.
    pub(super) fn plain_size(&self) -> Option<usize> {
        (self.packing.is_none() && !is_archive(&self.buffer.bytes))
            .then_some(self.buffer.bytes.len())
    }

    /// The plain bytes. Call this on a blocking thread.
    ///
    /// A first pass only measures, so a small body that unpacks to a huge one takes no more
    /// memory than the decoder's window, which is charged as it fills.
    pub(super) fn unpack(self, effort: &Effort) -> Result<Buffer, Problem> {
        let Self { mut buffer, packing, limit } = self;
        let Some(packing) = packing else { return Ok(buffer) };
        let packed = std::mem::take(&mut buffer.bytes);
        let damaged = |error| unreadable(format!("the body cannot be unpacked: {error}"));
        // Much input may give no output, and little input may give much.
        let reader = || {
            let decoder = packing.decoder(Stoppable { source: &packed[..], effort });
            decoder.map(|source| Stoppable { source, effort })
        };
        let (mut measured, mut size) = (reader().map_err(damaged)?, 0);
        loop {
            let step = io::copy(&mut measured.by_ref().take(STEP), &mut io::sink());
            let step = step.map_err(damaged)? as usize;
            if step == 0 {
                break;
            }
            size += step;
            if size > limit {
                return Err(too_large(limit));
            }
            if packing == Packing::Zstd && size <= ZSTD_WINDOW {
                buffer.charge(step)?;
            }
        }
        drop(measured);
        buffer.charge(size)?;
        buffer.bytes.try_reserve_exact(size).map_err(|_| memory::busy())?;
        reader().and_then(|mut reader| reader.read_to_end(&mut buffer.bytes)).map_err(damaged)?;
        Ok(buffer)
    }
}

/// The bytes that a reader will go through. An archive is unpacked into nothing to count them, since
/// the sizes that it declares may be false. Any damage to it is left for its reader to name.
pub(super) fn content_size(bytes: &[u8], limit: usize, effort: &Effort) -> Result<usize, Problem> {
    let archive = is_archive(bytes).then(|| zip::ZipArchive::new(io::Cursor::new(bytes)));
    let Some(Ok(mut archive)) = archive else { return Ok(bytes.len()) };
    let mut left = limit as u64 + 1;
    for index in 0..archive.len() {
        let Ok(source) = archive.by_index(index) else { continue };
        let mut file = Stoppable { source, effort }.take(left);
        let _ = io::copy(&mut file, &mut io::sink());
        left = file.limit();
    }
    left.checked_sub(1).map(|spare| limit - spare as usize).ok_or_else(|| too_large(limit))
}

struct Stoppable<'a, R> {
    source: R,
    effort: &'a Effort,
}

impl<R: Read> Read for Stoppable<'_, R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.effort.is_stopped() {
            Err(io::Error::other("stopped"))
        } else {
            self.source.read(bytes)
        }
    }
}
