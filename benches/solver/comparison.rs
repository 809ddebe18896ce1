//! A table of solving times, beside those of an earlier binary if there is one.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use firstmover::{Game, Solution};

use crate::Settings;
use crate::measure::{SUMMARY, duration, head, is_solved, summary, summary_cells};
use crate::series::Series;

/// The command that cargo built along with the benchmark.
const OURS: Option<&str> = option_env!("CARGO_BIN_EXE_firstmover");

/// A game whose file is smaller than this is solved three times by each, and the best time counts.
const REPEATED_BYTES: u64 = 10_000_000;

pub fn table(settings: &Settings, rows: impl IntoIterator<Item = Series>, seeds: u64, limit: f64) {
    let Some(baseline) = &settings.baseline else {
        head(&SUMMARY);
        for series in rows {
            let solutions: Vec<_> = (1..=seeds).map(|seed| series.solve(seed, limit)).collect();
            summary(&series.name, &solutions);
        }
        return;
    };
    // Ours runs as a command too, so that both pay for a cold process.
    let binaries = [OURS.expect("--baseline needs the feature `cli`"), baseline];
    head(&[&SUMMARY[..], &["total", "over the baseline's"]].concat());
    let mut totals = [0.0; 2];
    for series in rows {
        let pair = |seed| alternate(binaries, &series.game(seed), seed, limit);
        let (ours, theirs): (Vec<_>, Vec<_>) = (1..=seeds).map(pair).unzip();
        let [new, old] =
            [&ours, &theirs].map(|all| all.iter().map(|one| one.stats.solve_seconds).sum::<f64>());
        let name = &series.name;
        println!("| {} | {} | {:.2} |", summary_cells(name, &ours), duration(new), new / old);
        println!(
            "| {} | {} | |",
            summary_cells(&format!("{name}, baseline"), &theirs),
            duration(old)
        );
        totals = [totals[0] + new, totals[1] + old];
    }
    let [new, old] = totals.map(duration);
    println!("\nIn all {new}, and the baseline {old}: a ratio of {:.2}.", totals[0] / totals[1]);
}

/// Each binary's solution of one game. They take turns to go first.
fn alternate(binaries: [&str; 2], game: &Game, seed: u64, limit: f64) -> (Solution, Solution) {
    let file = tempfile::NamedTempFile::with_suffix(".json").expect("there is a temporary folder");
    let mut out = BufWriter::new(file.as_file());
    firstmover::formats::write_json(game, &mut out).expect("the disk takes it");
    out.flush().expect("the disk takes it");
    let is_small = file.as_file().metadata().is_ok_and(|file| file.len() < REPEATED_BYTES);
    let mut runs = [Vec::new(), Vec::new()];
    for round in 0..if is_small { 3 } else { 1 } {
        for side in if (seed + round).is_multiple_of(2) { [0, 1] } else { [1, 0] } {
            runs[side].push(solved_by(binaries[side], file.path(), limit));
        }
        if !runs.iter().flatten().all(is_solved) {
            break;
        }
    }
    let by_time =
        |a: &Solution, b: &Solution| a.stats.solve_seconds.total_cmp(&b.stats.solve_seconds);
    let [ours, theirs] = runs.map(|runs| runs.into_iter().min_by(by_time).expect("each has run"));
    if is_solved(&ours) && is_solved(&theirs) {
        assert_eq!(ours.exact.value, theirs.exact.value, "seed {seed}");
    }
    (ours, theirs)
}

fn solved_by(binary: &str, game: &Path, limit: f64) -> Solution {
    let mut command = Command::new(binary);
    command.arg("solve").arg(game).args(["--json", "--time-limit", &limit.to_string()]);
    let output = command.output().unwrap_or_else(|error| panic!("{binary}: {error}"));
    serde_json::from_slice(&output.stdout).unwrap_or_else(|error| {
        panic!("{binary} gave no result ({error}): {}", String::from_utf8_lossy(&output.stderr))
    })
}
