//! A link to Postgres that a test can cut.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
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

/// Picks out some of what a client sends.
type Trigger = fn(&[u8]) -> bool;

#[derive(Default)]
struct State {
    /// Rises at each cut and each repair, so it is odd while the link is cut.
    era: AtomicUsize,
    open: AtomicUsize,
    trigger: Mutex<Option<Trigger>>,
}

pub struct Proxy {
    pub url: String,
    pub port: u16,
    state: Arc<State>,
}

impl Proxy {
    pub fn start(database: &Database, cut: Cut) -> Self {
        let options: PgConnectOptions = database.url.parse().unwrap();
        let socket = options.get_socket().unwrap().join(".s.PGSQL.5432");
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let state = Arc::new(State::default());
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let server = Arc::new(UnixStream::connect(&socket).unwrap());
                client.set_nodelay(true).unwrap();
                let client = Arc::new(client);
                let born = shared.era.load(SeqCst);
                shared.open.fetch_add(1, SeqCst);
                for upward in [true, false] {
                    let (client, server, state) = (client.clone(), server.clone(), shared.clone());
                    thread::spawn(move || {
                        let whole = || born.is_multiple_of(2) && state.era.load(SeqCst) == born;
                        if upward {
                            relay(&*client, &*server, |sent| whole() && !state.trips(sent), cut);
                            state.open.fetch_sub(1, SeqCst);
                        } else {
                            relay(&*server, &*client, |_| whole(), cut);
                        }
                        let _ = (client.shutdown(Shutdown::Both), server.shutdown(Shutdown::Both));
                    });
                }
            }
        });
        let url = format!("postgres://firstmover@{address}/{}", database.name);
        Self { url, port: address.port(), state }
    }

    /// Cuts a whole link, or mends a cut one. Connections from before never work again.
    pub fn toggle(&self) {
        self.state.era.fetch_add(1, SeqCst);
    }

    /// When a client next sends such bytes, cuts every connection, while new ones work.
    pub fn fail_over_at(&self, trigger: Trigger) {
        *self.state.trigger.lock().unwrap() = Some(trigger);
    }

    pub fn has_failed_over(&self) -> bool {
        self.state.trigger.lock().unwrap().is_none()
    }

    /// Those that their clients have not closed, cut or not.
    pub fn connections(&self) -> usize {
        self.state.open.load(SeqCst)
    }
}

impl State {
    fn trips(&self, sent: &[u8]) -> bool {
        let mut trigger = self.trigger.lock().unwrap();
        let tripped = trigger.take_if(|trigger| trigger(sent)).is_some();
        self.era.fetch_add(2 * usize::from(tripped), SeqCst);
        tripped
    }
}

fn relay(mut from: impl Read, mut to: impl Write, passes: impl Fn(&[u8]) -> bool, cut: Cut) {
    let mut buffer = [0; 16384];
    while let Ok(length @ 1..) = from.read(&mut buffer) {
        let bytes = &buffer[..length];
        let open = if passes(bytes) { to.write_all(bytes).is_ok() } else { cut == Cut::Silent };
        if !open {
            return;
        }
    }
}
