//! The options of a solve, as flags.

use clap::Args;
use serde_json::{Map, Value};

use super::units;
use crate::{InputError, Options};

/// Values stay text, so that flags, queries and JSON are all read by [`Options`] itself.
#[derive(Args)]
#[command(next_help_heading = "Solver options")]
pub(super) struct OptionFlags {
    /// The equilibrium that the followers play: pessimistic or optimistic [default: pessimistic]
    #[arg(long)]
    concept: Option<String>,
    /// bnb, or one of the paper's: bnb-milp, enumeration, restricted-milp, qcqp, multi-lp [default: bnb]
    #[arg(long)]
    method: Option<String>,
    /// The most to lose against a supremum that is not attained [default: 1/10000 of the leader's range]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    alpha: Option<String>,
    /// Stop after this long, with the best found: seconds, or as in 10s, 5m or 2h
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    time_limit: Option<String>,
    /// Stop once the bounds are this close [default: 0]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    gap: Option<String>,
    /// Stop after this many nodes
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    node_limit: Option<String>,
    /// Threads that share the search [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
    /// Followers ignore gains up to this [default: 0]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    follower_tolerance: Option<String>,
    /// The bound on the dual variables of restricted-milp [default: 100]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    big_m: Option<String>,
}

impl OptionFlags {
    pub(super) fn over(&self, envelope: &Map<String, Value>) -> Result<Options, InputError> {
        // What is no duration with a unit goes on as it is, to be read or refused like any option.
        let in_seconds = |text: &String| match units::seconds(text) {
            Some(seconds) if text.ends_with(char::is_alphabetic) => seconds.to_string(),
            _ => text.clone(),
        };
        let time_limit = self.time_limit.as_ref().map(in_seconds);
        let flags = [
            ("concept", &self.concept),
            ("method", &self.method),
            ("alpha", &self.alpha),
            ("time_limit", &time_limit),
            ("gap", &self.gap),
            ("node_limit", &self.node_limit),
            ("threads", &self.threads),
            ("follower_tolerance", &self.follower_tolerance),
            ("big_m", &self.big_m),
        ];
        merge(envelope, &flags)
    }
}

/// An envelope's options, with those replaced for which a flag was given.
pub(super) fn merge(
    envelope: &Map<String, Value>,
    flags: &[(&str, &Option<String>)],
) -> Result<Options, InputError> {
    let given = || flags.iter().filter_map(|&(name, text)| Some((name, text.as_ref()?)));
    let mut options = Options::default();
    for (name, value) in envelope.iter().filter(|(name, _)| given().all(|(flag, _)| flag != *name))
    {
        options.set(name, value)?;
    }
    options.validate()?;
    for (name, text) in given() {
        let set = options.set_text(name, text).and_then(|()| options.validate());
        set.map_err(|error| error.at(format!("--{}", name.replace('_', "-"))))?;
    }
    Ok(options)
}
