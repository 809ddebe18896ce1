//! The default search on each benchmark family.
//!
//! `cargo bench --bench solver -- [SECTION…] [FLAG…]`. With no section it runs them all. The flags
//! are in [`settings::FLAGS`].

mod anytime;
mod certificates;
mod comparison;
mod doubt;
mod families;
#[cfg(feature = "paper")]
mod generation;
mod goals;
mod hard;
mod measure;
mod memory;
#[cfg(feature = "paper")]
mod mip;
#[cfg(feature = "paper")]
mod patrols;
#[cfg(feature = "paper")]
mod race;
#[path = "../common/resident.rs"]
mod resident;
mod series;
mod settings;
mod sharing;
mod trace;
mod types;
#[cfg(feature = "paper")]
mod zero_sum;

use std::process::ExitCode;

use settings::{FLAGS, Settings};

type Section = (&'static str, fn(&Settings));

const SECTIONS: &[Section] = &[
    // First, since its peak memory would include what the allocator keeps from other sections.
    ("anytime", anytime::unfinished),
    ("easy", families::easy),
    ("reductions", families::reductions),
    ("security", families::security),
    ("sharing", sharing::many_targets),
    #[cfg(feature = "paper")]
    ("zero-sum", zero_sum::against_highs),
    ("types", types::attackers),
    ("bayesian", types::tables),
    #[cfg(feature = "paper")]
    ("mip", race::against_highs),
    ("doubt", doubt::one_attacker),
    ("zones", doubt::zones),
    #[cfg(feature = "paper")]
    ("patrols", patrols::against_highs),
    #[cfg(feature = "paper")]
    ("hard-patrols", patrols::hard),
    ("memory", memory::growth),
    ("refusals", memory::refusals),
    ("certificates", certificates::cost),
    ("stopping", anytime::stopping),
    ("team", hard::team),
    ("kin", hard::kin),
    ("threads", hard::threads),
    ("frontier", hard::frontier),
    ("most-sharing", sharing::most),
    ("most-types", types::most),
    ("most-targets", doubt::most_targets),
];

fn main() -> ExitCode {
    if memory::ran_as_child() {
        return ExitCode::SUCCESS;
    }
    let names: Vec<_> = SECTIONS.iter().map(|section| section.0).collect();
    let refuse = |message: String| {
        eprintln!("{message}\n\nThe sections are {}.\n\n{FLAGS}", names.join(", "));
        ExitCode::from(2)
    };
    let settings = match Settings::parse(std::env::args().skip(1)) {
        Ok(settings) => settings,
        Err(message) => return refuse(message),
    };
    if let Some(name) = settings.sections.iter().find(|name| !names.contains(&name.as_str())) {
        return refuse(format!("unknown argument {name:?}"));
    }
    let mut code = ExitCode::SUCCESS;
    for (name, section) in SECTIONS {
        if settings.sections.is_empty() || settings.sections.iter().any(|chosen| chosen == name) {
            println!("\n## {name}\n");
            // A failed check should not cost a long run its other sections.
            if std::panic::catch_unwind(|| section(&settings)).is_err() {
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}
