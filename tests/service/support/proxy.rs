//! A link to Postgres that a test can cut.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use sqlx::postgres::PgConnectOptions;

use super::Database;

/// How connections fail once the link is cut.
#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    /// They are closed.
    Closed,
    /// They stay open, and never carry another byte.
    Silent,
}

pub struct Proxy {
    pub url: String,
    /// Rises at each cut and each repair, so it is odd while the link is cut.
    era: Arc<AtomicUsize>,
}

impl Proxy {
    pub fn start(database: &Database, cut: Cut) -> Self {
        let options: PgConnectOptions = database.url.parse().unwrap();
        let socket = options.get_socket().unwrap().join(".s.PGSQL.5432");
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let era = Arc::new(AtomicUsize::new(0));
        let shared = Arc::clone(&era);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let server = Arc::new(UnixStream::connect(&socket).unwrap());
                client.set_nodelay(true).unwrap();
                let client = Arc::new(client);
                let born = shared.load(Ordering::SeqCst);
                for upward in [true, false] {
                    let (client, server, era) = (client.clone(), server.clone(), shared.clone());
                    thread::spawn(move || {
                        let whole = || born.is_multiple_of(2) && era.load(Ordering::SeqCst) == born;
                        if upward {
                            relay(&*client, &*server, whole, cut);
                        } else {
                            relay(&*server, &*client, whole, cut);
                        }
                        let _ = (client.shutdown(Shutdown::Both), server.shutdown(Shutdown::Both));
                    });
                }
            }
        });
        Self { url: format!("postgres://firstmover@{address}/{}", database.name), era }
    }

    /// Cuts a whole link, or mends a cut one. Connections from before never work again.
    pub fn toggle(&self) {
        self.era.fetch_add(1, Ordering::SeqCst);
    }
}

fn relay(mut from: impl Read, mut to: impl Write, whole: impl Fn() -> bool, cut: Cut) {
    let mut buffer = [0; 16384];
    while let Ok(length @ 1..) = from.read(&mut buffer) {
        let open =
            if whole() { to.write_all(&buffer[..length]).is_ok() } else { cut == Cut::Silent };
        if !open {
            return;
        }
    }
}
