//! The service, as real processes on a real Postgres.

mod access;
mod admission;
mod backups;
mod batches;
mod cluster;
mod computing;
mod crashes;
mod damage;
mod deliveries;
mod downloads;
mod failover;
mod idempotency;
mod input;
mod jobs;
mod leases;
mod limits;
mod listing;
mod operations;
mod outages;
mod patrols;
mod people;
mod pgbouncer;
mod planning;
mod readme;
#[path = "../common/record.rs"]
mod record;
mod replies;
mod revisions;
mod scheduling;
mod sheets;
mod support;
mod tls;
mod types;
mod upgrades;
mod uploads;
mod webhooks;
