//! An HTTP client that knows the job routes.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;
use ureq::Agent;
use ureq::http::{HeaderMap, Request};

use super::{PATIENCE, eventually};

#[derive(Clone)]
pub struct Client {
    pub address: String,
    agent: Agent,
    headers: Vec<(String, String)>,
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    /// The JSON of a reply that must have this status.
    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The detail of a reply that must be this problem.
    #[track_caller]
    pub fn problem(&self, status: u16, code: &str) -> String {
        let problem = self.json(status);
        assert_eq!(self.header("content-type"), Some("application/problem+json"));
        assert_eq!(
            (&problem["status"], &problem["code"]),
            (&status.into(), &code.into()),
            "{problem}"
        );
        problem["detail"].as_str().unwrap().to_owned()
    }
}

/// The path of a job.
pub fn path(job: &Value) -> String {
    format!("/v1/jobs/{}", job["id"].as_str().unwrap())
}

pub fn batch_path(batch: &Value) -> String {
    format!("/v1/batches/{}", batch["id"].as_str().unwrap())
}

impl Client {
    pub fn new(address: &str) -> Self {
        let config = Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.timeout_recv_response(Some(PATIENCE)).max_redirects(0).build().into();
        Self { address: address.to_owned(), agent, headers: Vec::new() }
    }

    /// A client that also sends this header.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name.to_owned(), value.to_owned()));
        client
    }

    pub fn with_key(&self, secret: &str) -> Self {
        self.with("Authorization", &format!("Bearer {secret}"))
    }

    pub fn try_send(&self, method: &str, path: &str, body: &[u8]) -> Result<Reply, ureq::Error> {
        let mut request =
            Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        let response = match method {
            "POST" => self.agent.run(request.body(body)?),
            _ => self.agent.run(request.body(())?),
        };
        let (head, mut body) = response?.into_parts();
        let body = body.with_config().limit(u64::MAX).read_to_vec()?;
        Ok(Reply { status: head.status.as_u16(), headers: head.headers, body })
    }

    #[track_caller]
    pub fn send(&self, method: &str, path: &str) -> Reply {
        self.try_send(method, path, b"").unwrap()
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path)
    }

    #[track_caller]
    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.try_send("POST", path, body.as_ref()).unwrap()
    }

    /// Queues a job, and gives its path.
    #[track_caller]
    pub fn submit(&self, query: &str, body: impl AsRef<[u8]>) -> String {
        path(&self.post(&format!("/v1/jobs?{query}"), body).json(202))
    }

    /// Submits a job, and gives it once it has ended.
    #[track_caller]
    pub fn solve(&self, query: &str, body: impl AsRef<[u8]>) -> Value {
        self.post(&format!("/v1/jobs?wait=100&{query}"), body).json(200)
    }

    #[track_caller]
    pub fn job(&self, path: &str) -> Value {
        self.get(path).json(200)
    }

    #[track_caller]
    pub fn await_job(&self, path: &str, ready: impl Fn(&Value) -> bool) -> Value {
        eventually("a state of the job", || {
            let job = self.job(path);
            assert!(ready(&job) || job["finished_at"].is_null(), "it has ended: {job}");
            Some(job).filter(&ready)
        })
    }

    /// Waits until this attempt is running, and the job has a strategy.
    #[track_caller]
    pub fn await_attempt(&self, path: &str, attempt: u64) -> Value {
        self.await_job(path, |job| {
            job["status"] == "running"
                && job["attempts"] == attempt
                && job["progress"]["strategy"].is_array()
        })
    }

    #[track_caller]
    pub fn await_end(&self, path: &str) -> Value {
        let job = self.job(&format!("{path}?wait=100"));
        assert!(job["finished_at"].is_string(), "it has not ended: {job}");
        job
    }

    /// Waits until the webhook of a job or a batch has this status.
    #[track_caller]
    pub fn await_delivery(&self, path: &str, status: &str) -> Value {
        eventually(status, || Some(self.job(path)).filter(|it| it["webhook"]["status"] == status))
    }

    #[track_caller]
    pub fn cancel(&self, path: &str) -> Value {
        assert!(matches!(self.post(&format!("{path}/cancel"), "").status, 200 | 202));
        self.await_end(path)
    }

    /// The paths of the jobs on a page of the list.
    #[track_caller]
    pub fn list(&self, query: &str) -> Vec<String> {
        let page = self.get(&format!("/v1/jobs?{query}")).json(200);
        page["jobs"].as_array().unwrap().iter().map(path).collect()
    }

    /// The value of one series.
    #[track_caller]
    pub fn metric(&self, series: &str) -> f64 {
        let text = self.get("/metrics").text();
        let value = text.lines().find_map(|line| line.strip_prefix(series)?.trim().parse().ok());
        value.unwrap_or_else(|| panic!("no {series} in:\n{text}"))
    }

    /// Opens a connection and sends these bytes, which need not be a whole request.
    pub fn begin(&self, bytes: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(bytes.as_ref()).unwrap();
        stream
    }
}

/// All that the server says before it closes the connection.
pub fn read_all(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}
