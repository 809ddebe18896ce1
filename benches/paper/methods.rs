//! The paper's methods, with its values of M and α, on growing games until the limit stops them.

use firstmover::{Method, Options};

use crate::Plan;
use crate::runs::{
    Outcome, Runner, Size, duration, figure, header, mean, mean_seconds, row, share,
};

/// One method under one setting.
pub struct Series {
    pub label: String,
    options: Options,
    sizes: Vec<Size>,
    pub results: Vec<(Size, Vec<Outcome>)>,
}

fn all_series(plan: &Plan) -> Vec<Series> {
    let series = |label: &str, method, setting: Option<(&str, &str)>, takes: fn(Size) -> bool| {
        let mut options = Options::default();
        (options.method, options.time_limit) = (method, Some(plan.time_limit));
        if let Some((name, value)) = setting {
            options.set_text(name, value).expect("the setting is valid");
        }
        let sizes = plan.sizes.iter().copied().filter(|&size| takes(size)).collect();
        Series { label: label.to_owned(), options, sizes, results: Vec::new() }
    };
    let first_table = |(players, actions)| players == 3 && actions <= 30;
    let any_table = |(players, actions)| players == 3 || actions % 2 == 0;
    let (restricted, search) = (Method::RestrictedMilp, Method::BnbMilp);
    vec![
        series("qcqp", Method::Qcqp, None, first_table),
        series("restricted-milp, M = 10", restricted, Some(("big_m", "10")), first_table),
        series("restricted-milp, M = 100", restricted, Some(("big_m", "100")), first_table),
        series("restricted-milp, M = 1000", restricted, Some(("big_m", "1000")), first_table),
        series("enumeration", Method::Enumeration, None, |size| size == (3, 4)),
        series("bnb-milp, α = 0.1", search, Some(("alpha", "0.1")), any_table),
        series("bnb-milp, α = 1", search, Some(("alpha", "1")), first_table),
        series("bnb-milp, α = 10", search, Some(("alpha", "10")), first_table),
    ]
}

pub fn count(plan: &Plan) -> u64 {
    all_series(plan).iter().map(|series| series.sizes.len() as u64 * plan.method_seeds).sum()
}

pub fn run(plan: &Plan, runner: &mut Runner) -> Vec<Series> {
    let mut all = all_series(plan);
    for Series { label, options, sizes, results } in &mut all {
        for &size in sizes.iter() {
            let beaten = results.last().is_some_and(|(last, outcomes)| {
                last.0 == size.0 && !outcomes.iter().any(Outcome::is_finished)
            });
            if beaten {
                runner.skip(plan.method_seeds);
                continue;
            }
            let seeds = 1..=plan.method_seeds;
            results
                .push((size, seeds.map(|seed| runner.run(label, size, seed, options)).collect()));
        }
    }
    all
}

pub fn tables(plan: &Plan, all: &[Series]) -> String {
    let mut text = format!(
        "## The paper's methods\n\nMeans of seeds 1 to {}, with a limit of {} s a run. A series ends \
         at the first size where no run finishes. The lower bound and the loss count the runs that \
         found a strategy; the loss is the supremum minus what that strategy earns. The gap is the \
         method's own: for the two restricted methods, to the leader's largest payoff.\n\n",
        plan.method_seeds, plan.time_limit
    );
    text += &header(&[
        "method",
        "game",
        "time",
        "lower bound",
        "gap",
        "loss",
        "with a strategy",
        "finished",
        "solved",
    ]);
    for series in all {
        for (size, outcomes) in &series.results {
            let average = |pick: fn(&Outcome) -> Option<f64>| {
                figure(mean(outcomes.iter().filter_map(pick)), 2)
            };
            text += &row(&[
                series.label.clone(),
                format!("{}×{}", size.0, size.1),
                duration(mean_seconds(outcomes)),
                average(|run| run.solution.lower_bound),
                average(|run| run.solution.gap),
                average(|run| Some(run.supremum? - run.solution.strategy_value?)),
                share(outcomes, |run| run.solution.strategy.is_some()),
                share(outcomes, Outcome::is_finished),
                share(outcomes, Outcome::is_solved),
            ]);
        }
    }
    let outcomes = all.iter().flat_map(|series| &series.results).flat_map(|(_, outcomes)| outcomes);
    let stopped = outcomes.filter(|outcome| !outcome.is_finished());
    if let Some(longest) = stopped.map(|outcome| outcome.seconds).reduce(f64::max) {
        let late = duration(longest - plan.time_limit);
        text += &format!("\nNo run ended more than {late} after its limit.\n");
    }
    text
}
