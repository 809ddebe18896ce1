//! Accepting connections, and bounding what a slow client can hold.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

/// How long requests in flight get once the process is stopping.
const STOP_PATIENCE: Duration = Duration::from_secs(5);

/// How long the rest of a refused upload is read and thrown away.
const LINGER: Duration = Duration::from_secs(5);

const MAX_HEAD: usize = 64 << 10;

/// Answers requests until `stop`. Connections past `max_connections` wait to be accepted.
pub(crate) async fn serve(
    listener: TcpListener,
    routes: Router,
    max_connections: u32,
    client_timeout: Duration,
    stop: CancellationToken,
) {
    let places = Arc::new(Semaphore::new(max_connections as usize));
    let accept = || async { (Arc::clone(&places).acquire_owned().await, listener.accept().await) };
    while let Some((place, accepted)) = stop.run_until_cancelled(accept()).await {
        match accepted {
            Ok((stream, _)) => {
                let conversation = converse(stream, routes.clone(), client_timeout, stop.clone());
                tokio::spawn(async move {
                    conversation.await;
                    drop(place);
                });
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(Duration::from_millis(100)).await;
            }
        }
    }
    drop(listener);
    let _ = timeout(STOP_PATIENCE, places.acquire_many(max_connections)).await;
}

async fn converse(
    mut stream: TcpStream,
    routes: Router,
    client_timeout: Duration,
    stop: CancellationToken,
) {
    let _ = stream.set_nodelay(true);
    // The kernel drops a client that stops reading, and with it the reply that we hold.
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(client_timeout));
    {
        let mut connection = std::pin::pin!(
            http1::Builder::new()
                .timer(TokioTimer::new())
                .header_read_timeout(client_timeout)
                .max_header_size(MAX_HEAD)
                .serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(routes))
        );
        if stop.run_until_cancelled(connection.as_mut()).await.is_none() {
            connection.as_mut().graceful_shutdown();
            let _ = connection.await;
        }
    }
    // Closing with unread data sends a reset, and a client that is still uploading would get that
    // in place of the refusal.
    let _ = stream.shutdown().await;
    let mut nowhere = tokio::io::sink();
    let drain = timeout(LINGER, tokio::io::copy(&mut stream, &mut nowhere));
    stop.run_until_cancelled(drain).await;
}
