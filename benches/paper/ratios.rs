//! How many times faster `bnb` is than the paper's methods, on the same games in the same run.

use firstmover::{Concept, Method, Options};

use crate::Plan;
use crate::runs::{Runner, Size, duration, header, mean, row};

const CONTESTS: [(&str, Method, Concept, Size); 2] = [
    ("bnb-milp", Method::BnbMilp, Concept::Pessimistic, (3, 20)),
    ("multi-lp", Method::MultiLp, Concept::Optimistic, (2, 200)),
];

pub fn count(plan: &Plan) -> u64 {
    2 * CONTESTS.len() as u64 * plan.ratio_seeds
}

pub fn run(plan: &Plan, runner: &mut Runner) -> String {
    let (seeds, limit) = (plan.ratio_seeds, plan.ratio_time_limit);
    let mut text = format!(
        "## `bnb` against the baselines\n\nGeometric means of seeds 1 to {seeds}. A baseline that \
         reaches the limit of {limit} s counts as {limit} s, which makes the ratio a lower bound.\n\n"
    );
    text += &header(&["baseline", "game", "bnb time", "baseline time", "at the limit", "ratio"]);
    for (label, method, concept, size) in CONTESTS {
        let (mut ours, mut theirs, mut stopped) = (Vec::new(), Vec::new(), 0);
        for seed in 1..=seeds {
            let mut options = Options::default();
            options.concept = concept;
            ours.push(runner.run("bnb", size, seed, &options).seconds.ln());
            (options.method, options.time_limit) = (method, Some(limit));
            let baseline = runner.run(label, size, seed, &options);
            stopped += u64::from(!baseline.is_solved());
            theirs.push(baseline.seconds.min(limit).ln());
        }
        let [ours, theirs] = [ours, theirs].map(|logs| mean(logs).unwrap_or(0.0).exp());
        let at_least = if stopped > 0 { "at least " } else { "" };
        text += &row(&[
            label.to_owned(),
            format!("{}×{}, {}", size.0, size.1, format!("{concept:?}").to_lowercase()),
            duration(ours),
            duration(theirs),
            format!("{stopped} of {seeds}"),
            format!("{at_least}{:.0}", theirs / ours),
        ]);
    }
    text
}
