//! The experiments of Coniglio, Gatti and Marchesi on `uniform` games, as Markdown and a plot.
//!
//! `cargo bench --bench paper`, or with `-- --quick`.

mod methods;
mod plot;
mod published;
mod ratios;
mod runs;
mod testbed;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use runs::Runner;

#[derive(Parser)]
struct Arguments {
    /// Fewer seeds and sizes, and a limit of one second
    #[arg(long)]
    quick: bool,
    /// Seconds for each run in the tables of the paper's methods [default: 4]
    #[arg(long)]
    time_limit: Option<f64>,
    /// Seeds for each size in those tables [default: 3]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..=30))]
    seeds: Option<u64>,
    /// The folder for paper-results.md and paper-times.svg
    #[arg(long, default_value = "target/paper")]
    out: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// How much to run.
struct Plan {
    /// Players and actions, by growing size for each number of players.
    sizes: Vec<(usize, usize)>,
    testbed_seeds: u64,
    method_seeds: u64,
    time_limit: f64,
    ratio_seeds: u64,
    ratio_time_limit: f64,
}

impl Plan {
    fn new(arguments: &Arguments) -> Self {
        let quick = arguments.quick;
        let three = (4..=20).step_by(2).chain((25..=70).step_by(5)).map(|actions| (3, actions));
        let more = [4, 5].into_iter().flat_map(|players| (3..=15).map(move |m| (players, m)));
        let small = |&(players, actions): &(usize, usize)| actions <= [25, 6, 4][players - 3];
        Self {
            sizes: three.chain(more).filter(|size| !quick || small(size)).collect(),
            testbed_seeds: 30,
            method_seeds: arguments.seeds.unwrap_or(if quick { 1 } else { 3 }),
            time_limit: arguments.time_limit.unwrap_or(if quick { 1.0 } else { 4.0 }),
            ratio_seeds: if quick { 1 } else { 5 },
            ratio_time_limit: if quick { 5.0 } else { 30.0 },
        }
    }
}

fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores of {}", model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()))
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments = Arguments::parse();
    let (plan, started) = (Plan::new(&arguments), Instant::now());
    std::fs::create_dir_all(&arguments.out)?;
    let mut runner =
        Runner::new(testbed::count(&plan) + methods::count(&plan) + ratios::count(&plan));
    let testbed = testbed::run(&plan, &mut runner);
    let ratios = ratios::run(&plan, &mut runner);
    let methods = methods::run(&plan, &mut runner);
    let report = [
        include_str!("introduction.md").to_owned(),
        format!("This run took {:.0} s on {}.\n", started.elapsed().as_secs_f64(), machine()),
        ratios,
        testbed::tables(&testbed, &mut runner),
        methods::tables(&plan, &methods),
    ];
    let report = report.join("\n");
    let faults = runner.finish();
    println!("{report}");
    std::fs::write(arguments.out.join("paper-results.md"), report)?;
    plot::draw(&arguments.out.join("paper-times.svg"), &testbed, &methods, plan.time_limit)?;
    eprintln!("The tables and the plot are in {}", arguments.out.display());
    faults.iter().for_each(|fault| eprintln!("FAULT: {fault}"));
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
