//! The default search on each benchmark family.
//!
//! `cargo bench --bench solver -- [SECTION…] [--quick] [--baseline BINARY]`. With no section it
//! runs them all. `--baseline` names a `firstmover` binary of another commit, to run beside this one.

mod anytime;
mod certificates;
mod families;
mod hard;
mod measure;

/// What the command line asks for.
pub struct Settings {
    /// Small games and short limits.
    pub quick: bool,
    /// A binary to compare with.
    pub baseline: Option<String>,
}

type Section = (&'static str, fn(&Settings));

const SECTIONS: [Section; 9] = [
    ("easy", families::easy),
    ("reductions", families::reductions),
    ("security", families::security),
    ("certificates", certificates::cost),
    ("stopping", anytime::stopping),
    ("team", hard::team),
    ("threads", hard::threads),
    ("frontier", hard::frontier),
    ("anytime", anytime::unfinished),
];

fn main() {
    let mut settings = Settings { quick: false, baseline: None };
    let (mut arguments, mut chosen) = (std::env::args().skip(1), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--bench" => {}
            "--quick" => settings.quick = true,
            "--baseline" => settings.baseline = arguments.next(),
            name if SECTIONS.iter().any(|section| section.0 == name) => chosen.push(argument),
            name => {
                eprintln!(
                    "unknown argument {name:?}; the sections are {:?}",
                    SECTIONS.map(|section| section.0)
                );
                std::process::exit(2);
            }
        }
    }
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            println!("\n## {name}\n");
            section(&settings);
        }
    }
}
