//! The service, as real processes on a real Postgres.

mod access;
mod cluster;
mod crashes;
mod downloads;
mod idempotency;
mod input;
mod jobs;
mod leases;
mod limits;
mod listing;
mod operations;
mod outages;
mod planning;
mod readme;
mod scheduling;
mod support;
mod upgrades;
mod uploads;
