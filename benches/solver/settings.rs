//! The command line.

use std::str::FromStr;

use crate::measure::LIMIT;

pub const FLAGS: &str = "\
--quick            small games and short limits
--seeds N          the games of each size: 10, or 3 in a section whose games may take a minute
--baseline BINARY  an earlier `firstmover`, for `easy`, `security` and `team` to compare with
--limit SECONDS    the time for a game in `kin`, `frontier` and `most-…`, and the most for HiGHS: 60
--types N,N,…      the numbers of types that `most-types` tries
--targets N,N,…    the numbers of targets that `most-targets` and `most-sharing` try
--actions N,N,…    the numbers of actions that `frontier` tries: 20,24,26
--attackers N,N,…  the numbers of attackers that `most-targets` tries them with: 2,4,8
--games PATH,…     the games for `hard-patrols`, in place of its own
--patience FACTOR  in `mip`, HiGHS gets our time, times the ratio to be shown, times this: 1.5";

/// What the command line asks for.
#[derive(Default)]
pub struct Settings {
    pub sections: Vec<String>,
    pub quick: bool,
    pub baseline: Option<String>,
    pub types: Option<Vec<usize>>,
    pub targets: Option<Vec<usize>>,
    pub actions: Option<Vec<usize>>,
    pub attackers: Option<Vec<usize>>,
    pub games: Option<Vec<String>>,
    pub patience: Option<f64>,
    seeds: Option<u64>,
    limit: Option<f64>,
}

impl Settings {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut settings = Self::default();
        while let Some(argument) = arguments.next() {
            // Cargo puts `--bench` last, where a flag without its value would take it.
            let mut value = || {
                let value = arguments.next().filter(|value| !value.starts_with("--"));
                value.ok_or_else(|| format!("{argument} needs a value"))
            };
            match argument.as_str() {
                "--bench" => {}
                "--quick" => settings.quick = true,
                "--baseline" => settings.baseline = Some(value()?),
                "--seeds" => settings.seeds = Some(positive(&value()?)?),
                "--limit" => settings.limit = Some(positive(&value()?)?),
                "--patience" => settings.patience = Some(positive(&value()?)?),
                "--games" => settings.games = Some(value()?.split(',').map(Into::into).collect()),
                "--types" => settings.types = Some(counts(&value()?)?),
                "--targets" => settings.targets = Some(counts(&value()?)?),
                "--actions" => settings.actions = Some(counts(&value()?)?),
                "--attackers" => settings.attackers = Some(counts(&value()?)?),
                _ => settings.sections.push(argument),
            }
        }
        Ok(settings)
    }

    /// The games of each size, given the section's own number.
    pub fn seeds(&self, usual: u64) -> u64 {
        self.seeds.unwrap_or(if self.quick { 1 } else { usual })
    }

    /// The seconds that a game gets in the sections that look for the largest solved.
    pub fn limit(&self) -> f64 {
        self.limit.unwrap_or(if self.quick { 1.0 } else { LIMIT })
    }

    /// The first few of a section's games if it is to be quick, and otherwise all.
    pub fn trim<T>(&self, few: usize, games: impl IntoIterator<Item = T>) -> Vec<T> {
        games.into_iter().take(if self.quick { few } else { usize::MAX }).collect()
    }
}

fn positive<T: FromStr + Default + PartialOrd>(text: &str) -> Result<T, String> {
    let number = text.parse().ok().filter(|number| *number > T::default());
    number.ok_or_else(|| format!("expected a number above 0, found {text:?}"))
}

fn counts(text: &str) -> Result<Vec<usize>, String> {
    text.split(',').map(positive).collect()
}
