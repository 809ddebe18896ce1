//! `firstmover migrate`: create or upgrade the tables, for a service whose role may not.

use super::maintenance::{IfAbsent, Target};
use super::{Failure, output};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: Target,
}

pub(super) fn run(Arguments { target }: Arguments) -> Result<(), Failure> {
    let applied = target
        .run(IfAbsent::Create, async |endpoint| endpoint.migrate().await.map_err(Failure::other))?;
    output::note(format_args!("The schema is up to date. Migrations applied: {applied}."));
    Ok(())
}
