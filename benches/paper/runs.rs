//! Timed runs, each checked against the game's value, and their averages.

use std::collections::HashMap;
use std::time::Instant;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Concept, Options, Solution, Termination, solve};
use indicatif::{ProgressBar, ProgressStyle};

/// Players, and the actions of each.
pub type Size = (usize, usize);

pub struct Outcome {
    pub seconds: f64,
    pub solution: Solution,
    /// The supremum of the same game, from `bnb`.
    pub supremum: Option<f64>,
}

impl Outcome {
    pub fn is_solved(&self) -> bool {
        matches!(self.solution.termination, Termination::Optimal | Termination::NoEquilibrium)
    }

    pub fn is_finished(&self) -> bool {
        self.is_solved() || self.solution.termination == Termination::Restricted
    }
}

pub struct Runner {
    bar: ProgressBar,
    /// The first run of each game is by `bnb`. The key ends with whether it is optimistic.
    references: HashMap<(Size, u64, bool), Solution>,
    faults: Vec<String>,
}

impl Runner {
    pub fn new(runs: u64) -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4} {wide_bar} {pos}/{len} {msg:32}");
        let bar = ProgressBar::new(runs).with_style(style.expect("the template is valid"));
        Self { bar, references: HashMap::new(), faults: Vec::new() }
    }

    /// Solves one game. Making it is not timed.
    pub fn run(&mut self, label: &str, size: Size, seed: u64, options: &Options) -> Outcome {
        let name = format!("{label} on {}×{}, seed {seed}", size.0, size.1);
        self.bar.set_message(name.clone());
        let game = generate(Family::Uniform, &Parameters::new(vec![size.1; size.0], seed));
        let game = game.expect("the sizes are within the limit");
        let start = Instant::now();
        let solution = solve(&game, options).unwrap_or_else(|error| panic!("{name}: {error}"));
        let seconds = start.elapsed().as_secs_f64();
        let key = (size, seed, options.concept == Concept::Optimistic);
        let reference = self.references.entry(key).or_insert_with(|| solution.clone());
        let outcome = Outcome { seconds, solution, supremum: reference.value };
        if !agrees(&outcome, reference) {
            self.fault(format!("{name} contradicts bnb"));
        }
        self.bar.inc(1);
        outcome
    }

    pub fn skip(&self, runs: u64) {
        self.bar.inc(runs);
    }

    pub fn fault(&mut self, fault: String) {
        self.faults.push(fault);
    }

    pub fn finish(self) -> Vec<String> {
        self.bar.finish_and_clear();
        self.faults
    }
}

fn agrees(outcome: &Outcome, reference: &Solution) -> bool {
    let found = &outcome.solution;
    if outcome.is_solved() {
        return found.exact.value == reference.exact.value && found.attained == reference.attained;
    }
    found.lower_bound <= reference.upper_bound
        && found.upper_bound.is_none_or(|bound| Some(bound) >= reference.lower_bound)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, n), value| (sum + value, n + 1));
    (count > 0).then(|| sum / f64::from(count))
}

pub fn mean_seconds(outcomes: &[Outcome]) -> f64 {
    mean(outcomes.iter().map(|outcome| outcome.seconds)).unwrap_or(0.0)
}

/// The share of the runs that pass, as a percentage.
pub fn share(outcomes: &[Outcome], passes: impl Fn(&Outcome) -> bool) -> String {
    format!("{}%", 100 * outcomes.iter().filter(|outcome| passes(outcome)).count() / outcomes.len())
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

pub fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("–".into(), |value| format!("{value:.decimals$}"))
}

/// The first two lines of a Markdown table of numbers.
pub fn header(columns: &[&str]) -> String {
    format!("{}|{}\n", row(columns), "--:|".repeat(columns.len()))
}

pub fn row(cells: &[impl AsRef<str>]) -> String {
    format!("| {} |\n", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "))
}
