//! Attackers who share their gains, on many targets.

use firstmover::Interaction;
use firstmover::generate::{Family, Parameters};

use crate::goals::{self, Goal};
use crate::measure::{SUMMARY, head};
use crate::series::Series;
use crate::settings::Settings;

/// For each number of attackers, the numbers of targets to try. The last is the most that is admitted.
const SIZES: [(usize, &[usize]); 4] =
    [(2, &[600, 1000, 1400, 2000]), (3, &[158]), (4, &[30, 44]), (5, &[14, 20])];

pub fn series(attackers: usize, targets: usize) -> Series {
    let mut parameters = Parameters::new(vec![targets; attackers + 1], 0);
    parameters.interaction = Some(Interaction::Shared);
    Series::new(format!("attackers {attackers}, targets {targets}"), Family::Security, parameters)
}

pub fn many_targets(settings: &Settings) {
    let sizes = if settings.quick { [(2, 30), (3, 12)] } else { [(2, 300), (3, 120)] };
    let goal = |(attackers, targets)| Goal(series(attackers, targets), 15.0);
    goals::table(settings, sizes.map(goal).into());
}

pub fn most(settings: &Settings) {
    head(&SUMMARY);
    for (attackers, sizes) in settings.trim(1, SIZES) {
        let sizes =
            settings.targets.as_deref().unwrap_or(if settings.quick { &[20] } else { sizes });
        goals::climb(settings, sizes, |targets| series(attackers, targets));
    }
}
