//! A receiver of webhooks on a loopback port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Instant;

use serde_json::{Value, json};
use ureq::http::{HeaderMap, HeaderName};

use super::eventually;

pub const SECRET: &str = "whsec_dGhlIHNlY3JldCBvZiB0aGVzZSB0ZXN0cyBhbG9uZQ==";

#[derive(Clone)]
pub struct Call {
    pub line: String,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
    pub at: Instant,
}

impl Call {
    /// The event, once the specification's own library has accepted its signature.
    #[track_caller]
    pub fn event(&self) -> Value {
        standardwebhooks::Webhook::new(SECRET).unwrap().verify(&self.body, &self.headers).unwrap();
        serde_json::from_slice(&self.body).unwrap()
    }
}

#[derive(Default)]
struct State {
    calls: Vec<Call>,
    /// A status with any headers, for each call in turn and then for all. An empty one is silence.
    answers: Vec<String>,
}

pub struct Receiver {
    pub host: String,
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl Receiver {
    pub fn start(answers: &[&str]) -> Self {
        Self::behind("http://127.0.0.1", answers, |stream| stream)
    }

    /// The same under this scheme and name, with each connection passed through `wrap`.
    pub fn behind<S: Read + Write + Send + 'static>(
        origin: &str,
        answers: &[&str],
        wrap: impl Fn(std::net::TcpStream) -> S + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("{origin}:{}", listener.local_addr().unwrap().port());
        let host = origin.split_once("://").unwrap().1.to_owned();
        let receiver =
            Self { host, url: format!("{origin}/hook?to=planner"), state: Arc::default() };
        receiver.answer(answers);
        let state = Arc::clone(&receiver.state);
        thread::spawn(move || {
            for stream in listener.incoming().flatten().map(wrap) {
                let state = Arc::clone(&state);
                thread::spawn(move || take(BufReader::new(stream), &state));
            }
        });
        receiver
    }

    pub fn answer(&self, answers: &[&str]) {
        self.state.lock().unwrap().answers = answers.iter().map(|&text| text.into()).collect();
    }

    /// The member `webhook` of an envelope or a batch.
    pub fn webhook(&self) -> Value {
        json!({"url": self.url, "secret": SECRET})
    }

    pub fn calls(&self) -> Vec<Call> {
        self.state.lock().unwrap().calls.clone()
    }

    #[track_caller]
    pub fn await_calls(&self, count: usize) -> Vec<Call> {
        eventually("calls", || Some(self.calls()).filter(|calls| calls.len() >= count))
    }
}

fn take(mut stream: BufReader<impl Read + Write>, state: &Mutex<State>) -> Option<()> {
    let mut lines =
        stream.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let line = lines.next()?;
    let header = |line: String| {
        let (name, value) = line.split_once(": ")?;
        Some((name.parse::<HeaderName>().ok()?, value.parse().ok()?))
    };
    let headers: HeaderMap = lines.filter_map(header).collect();
    let length = headers.get("content-length").and_then(|value| value.to_str().ok()?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    stream.read_exact(&mut body).ok()?;
    let answer = {
        let State { calls, answers } = &mut *state.lock().unwrap();
        calls.push(Call { line, headers, body, at: Instant::now() });
        if answers.len() > 1 { answers.remove(0) } else { answers[0].clone() }
    };
    if !answer.is_empty() {
        write!(stream.get_mut(), "HTTP/1.1 {answer}\r\nContent-Length: 0\r\n\r\n").ok()?;
    }
    // This returns when the caller hangs up.
    stream.read_to_end(&mut Vec::new()).ok().map(drop)
}
