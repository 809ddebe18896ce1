//! A running `firstmover`, and its log.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Condvar, Mutex};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

use super::{Client, PATIENCE};

pub const BINARY: &str = env!("CARGO_BIN_EXE_firstmover");

#[derive(Default)]
struct Log {
    lines: Vec<String>,
    ended: bool,
}

/// Stopped when it is dropped.
pub struct Process {
    child: Child,
    log: Arc<(Mutex<Log>, Condvar)>,
}

/// A command that inherits no setting from whoever runs the tests, and takes a free port.
pub fn isolated(program: &str) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        let starts = |prefix: &&str| name.as_encoded_bytes().starts_with(prefix.as_bytes());
        if ["DATABASE_URL", "FIRSTMOVER_", "PG"].iter().any(starts) {
            command.env_remove(name);
        }
    }
    command.env("FIRSTMOVER_LISTEN", "127.0.0.1:0").stdin(Stdio::null()).stdout(Stdio::null());
    command
}

/// `firstmover` with these words as its arguments.
pub fn command(words: &str) -> Command {
    let mut command = isolated(BINARY);
    command.args(words.split_whitespace());
    command
}

/// The same, on the database at `url`.
pub fn on(url: &str, words: &str) -> Command {
    let mut command = command(words);
    command.env("DATABASE_URL", url);
    command
}

/// Runs a command that must exit with 0, and gives what it said.
#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    fails(command, 0, "")
}

/// Runs a command that must exit with this code and say these words, and gives all that it said.
#[track_caller]
pub fn fails(command: &mut Command, code: i32, words: &str) -> String {
    let mut process = Process::spawn(command);
    let (exit, said) = (process.wait(), process.log());
    assert!(exit.code() == Some(code) && said.contains(words), "{command:?}: {exit}: {said}");
    said
}

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let log = Arc::new((Mutex::new(Log::default()), Condvar::new()));
        let shared = Arc::clone(&log);
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                shared.0.lock().unwrap().lines.push(line);
                shared.1.notify_all();
            }
            shared.0.lock().unwrap().ended = true;
            shared.1.notify_all();
        });
        Self { child, log }
    }

    /// `serve` on a private cluster in `data_dir`.
    pub fn private(data_dir: &Path, flags: &str) -> Self {
        Self::spawn(command(&format!("serve {flags}")).arg("--data-dir").arg(data_dir))
    }

    fn await_line(&self, text: &str) -> Option<String> {
        let find = |log: &Log| log.lines.iter().find(|line| line.contains(text)).cloned();
        let (log, grown) = &*self.log;
        let pending = |log: &mut Log| !log.ended && find(log).is_none();
        find(&grown.wait_timeout_while(log.lock().unwrap(), PATIENCE, pending).unwrap().0)
    }

    /// Whether `text` comes before the log's end.
    pub fn logs(&self, text: &str) -> bool {
        self.await_line(text).is_some()
    }

    /// Waits for the first log line that holds `text`.
    #[track_caller]
    pub fn await_log(&self, text: &str) -> Value {
        let line = self.await_line(text);
        let Some(line) = line else { panic!("{text:?} was never logged in:\n{}", self.log()) };
        serde_json::from_str(&line).unwrap_or_else(|_| panic!("not JSON: {line}"))
    }

    pub fn log(&self) -> String {
        self.log.0.lock().unwrap().lines.join("\n")
    }

    /// Waits until the process listens.
    #[track_caller]
    pub fn client(&self) -> Client {
        Client::new(self.await_log("listening on")["address"].as_str().unwrap())
    }

    /// The URL of its private cluster.
    pub fn database_url(&self) -> String {
        self.await_log("database_url")["database_url"].as_str().unwrap().to_owned()
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.id() as i32), signal).unwrap();
    }

    /// Waits for the process to exit, and for the end of its log.
    pub fn wait(&mut self) -> ExitStatus {
        let (log, grown) = &*self.log;
        let waited = grown.wait_timeout_while(log.lock().unwrap(), PATIENCE, |log| !log.ended);
        if waited.unwrap().1.timed_out() {
            self.signal(Signal::SIGKILL);
        }
        self.child.wait().unwrap()
    }

    pub fn kill(&mut self) {
        self.signal(Signal::SIGKILL);
        self.wait();
    }

    pub fn terminate(&mut self) -> ExitStatus {
        self.signal(Signal::SIGTERM);
        self.signal(Signal::SIGCONT);
        self.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            self.terminate();
        }
        if std::thread::panicking() {
            let log = self.log();
            let notable = log.lines().filter(|line| !line.contains(r#""message":"request""#));
            eprintln!("process {}:\n{}", self.id(), notable.collect::<Vec<_>>().join("\n"));
        }
    }
}
