//! The flags that limit what clients may ask for.

use std::time::Duration;

use super::units::{duration, size};
use crate::{api, formats};

fn usual() -> formats::Limits {
    formats::Limits::default()
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits on requests")]
pub(in crate::cli) struct Limits {
    /// The largest body, after unpacking
    #[arg(long, env = "FIRSTMOVER_MAX_BODY", default_value = "1GiB", value_parser = size, value_name = "SIZE")]
    max_body: usize,
    /// The memory that all uploads and downloads may hold at once
    #[arg(long, env = "FIRSTMOVER_REQUEST_MEMORY", default_value = "4GiB", value_parser = size, value_name = "SIZE")]
    request_memory: usize,
    /// The longest that a request may compute, as in reading a game or evaluating a strategy
    #[arg(long, env = "FIRSTMOVER_REQUEST_TIME_LIMIT", default_value = "30", value_parser = duration, value_name = "SECONDS")]
    request_time_limit: Duration,
    /// Payoffs in one game
    #[arg(long, env = "FIRSTMOVER_MAX_PAYOFFS", default_value_t = usual().payoffs, value_name = "N")]
    max_payoffs: usize,
    /// Players in one game
    #[arg(long, env = "FIRSTMOVER_MAX_PLAYERS", default_value_t = usual().players, value_name = "N")]
    max_players: usize,
    /// Actions of one player; also targets, attackers and constraints
    #[arg(long, env = "FIRSTMOVER_MAX_ACTIONS", default_value_t = usual().actions, value_name = "N")]
    max_actions: usize,
    /// Depth of JSON lists and objects
    #[arg(long, env = "FIRSTMOVER_MAX_NESTING", default_value_t = usual().nesting, value_name = "N")]
    max_nesting: usize,
    /// Characters in one number
    #[arg(long, env = "FIRSTMOVER_MAX_NUMBER_LENGTH", default_value_t = usual().number_length, value_name = "N")]
    max_number_length: usize,
    /// Labels on one job
    #[arg(long, env = "FIRSTMOVER_MAX_LABELS", default_value_t = 32, value_name = "N")]
    max_labels: usize,
    /// Queued jobs of one owner
    #[arg(long, env = "FIRSTMOVER_MAX_QUEUED", default_value_t = 100_000, value_name = "N")]
    max_queued: u32,
    /// Jobs in one batch
    #[arg(long, env = "FIRSTMOVER_MAX_BATCH", default_value_t = 1000, value_name = "N")]
    max_batch: usize,
    /// The most `threads` that a job may ask for
    #[arg(long, env = "FIRSTMOVER_MAX_THREADS", default_value_t = 64, value_name = "N")]
    max_threads: usize,
    /// The `time_limit` of a job that gives none
    #[arg(long, env = "FIRSTMOVER_TIME_LIMIT", default_value = "1h", value_parser = duration, value_name = "SECONDS")]
    time_limit: Duration,
    /// The longest `time_limit` that a job may ask for
    #[arg(long, env = "FIRSTMOVER_MAX_TIME_LIMIT", default_value = "1d", value_parser = duration, value_name = "SECONDS")]
    max_time_limit: Duration,
}

impl Limits {
    pub(in crate::cli) fn for_api(&self, client_timeout: Duration) -> api::Limits {
        let input = formats::Limits {
            payoffs: self.max_payoffs,
            players: self.max_players,
            actions: self.max_actions,
            nesting: self.max_nesting,
            number_length: self.max_number_length,
            fraction_bytes: usual().fraction_bytes.min(self.request_memory / 8),
            ..usual()
        };
        api::Limits {
            input,
            body: self.max_body.min(self.request_memory),
            request_memory: self.request_memory,
            request_time: self.request_time_limit,
            client_timeout,
            labels: self.max_labels,
            queued: self.max_queued,
            batch: self.max_batch,
            threads: self.max_threads,
            default_time: self.time_limit,
            time: self.max_time_limit,
        }
    }
}
