//! Column generation in floats on HiGHS, for one attacker and one kind of resource with free
//! schedules. It finds the optimistic value.
//!
//! One LP with a share for each schedule bounds every anchor, and another the anchor at hand. Columns
//! come from greedy choice with swaps, a dozen a round, at prices that lean to that LP's. A MILP is
//! asked only when they fail, and the work ends as soon as the columns reach the bound.

use std::collections::HashSet;
use std::time::Instant;

use firstmover::{Duties, Game, Rational};
use highs::{Col, ColProblem, HighsModelStatus, Model, Row, RowProblem, Sense, SolvedModel};

/// Of the range of the payoffs.
const TOLERANCE: f64 = 1e-7;

const LEANINGS: [f64; 3] = [0.95, 0.6, 0.0];
const COLUMNS: usize = 12;

/// The price of raising every target's coverage by 1 out of nothing, which keeps the LP feasible.
const PENALTY: f64 = 1e5;

/// `[uncovered, covered − uncovered]` for each target, and the schedules.
struct Problem {
    attacker: Vec<[f64; 2]>,
    defender: Vec<[f64; 2]>,
    schedules: Vec<Vec<usize>>,
    through: Vec<Vec<usize>>,
    units: usize,
    started: Instant,
    seconds: f64,
}

/// The bounds on the value when it is found, or when the time is up.
pub fn solve(game: &Game, seconds: f64) -> [f64; 2] {
    let problem = Problem::new(game, seconds);
    let level = -problem.marginals(None).objective_value();
    let ceiling = |target: usize| {
        let ([own, slope], [base, gain]) = (problem.attacker[target], problem.defender[target]);
        (own >= level).then(|| (base + gain * ((level - own) / slope).min(1.0), target))
    };
    let mut anchors: Vec<_> = (0..problem.attacker.len()).filter_map(ceiling).collect();
    anchors.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut best, mut open, mut pool) = (f64::NEG_INFINITY, f64::NEG_INFINITY, vec![Vec::new()]);
    for (ceiling, anchor) in anchors {
        if ceiling <= best + 200.0 * TOLERANCE || problem.time_left() <= 0.0 {
            return [best, open.max(best).max(ceiling)];
        }
        let [lower, upper] = problem.generate(anchor, best, &mut pool);
        (best, open) = (best.max(lower), open.max(upper));
    }
    [best, open.max(best)]
}

fn double(number: &Rational) -> f64 {
    number.to_f64().value()
}

fn single_threaded(mut model: Model) -> Model {
    model.set_option("threads", 1);
    model
}

impl Problem {
    fn new(game: &Game, seconds: f64) -> Self {
        let started = Instant::now();
        let Game::Security(game) = game else { panic!("not a security game") };
        let (Some([kind]), [own]) = (game.kinds(), game.attackers()) else {
            panic!("not one kind and one attacker")
        };
        let Duties::Schedules(listed) = &kind.duties else { panic!("no schedules") };
        assert!(listed.iter().all(|schedule| schedule.cost.is_zero()), "a schedule has a cost");
        let line = |covered, uncovered| [double(uncovered), double(covered) - double(uncovered)];
        let mut through = vec![Vec::new(); game.targets().len()];
        for (index, schedule) in listed.iter().enumerate() {
            schedule.targets.iter().for_each(|&target| through[target].push(index));
        }
        Self {
            attacker: own.covered.iter().zip(&own.uncovered).map(|(a, b)| line(a, b)).collect(),
            defender: game.targets().iter().map(|own| line(&own.covered, &own.uncovered)).collect(),
            schedules: listed.iter().map(|schedule| schedule.targets.clone()).collect(),
            through,
            units: kind.count,
            started,
            seconds,
        }
    }

    fn time_left(&self) -> f64 {
        self.seconds - self.started.elapsed().as_secs_f64()
    }

    /// An LP with a row for each target, which says that its coverage holds the attacker to a level,
    /// and a last row for the units. At the anchor the two are equal, so the level tells the value, less
    /// a constant. Without an anchor the value is the level negated.
    fn frame(&self, anchor: Option<usize>, is_tight: bool, units: f64) -> (ColProblem, Vec<Row>) {
        let mut problem = ColProblem::new();
        let row = |(target, [own, slope]): (usize, &[f64; 2])| {
            let least = -own / slope;
            problem.add_row(
                least..=if is_tight && anchor == Some(target) { least } else { f64::INFINITY },
            )
        };
        let mut rows: Vec<_> = self.attacker.iter().enumerate().map(row).collect();
        let gain = anchor.map_or(-1.0, |at| self.defender[at][1] / self.attacker[at][1]);
        let [own, slope] = anchor.map_or([f64::INFINITY, 0.0], |at| self.attacker[at]);
        let least = self.attacker.iter().map(|[own, slope]| own + slope).fold(f64::MIN, f64::max);
        let entries: Vec<_> =
            rows.iter().zip(&self.attacker).map(|(&row, line)| (row, -1.0 / line[1])).collect();
        problem.add_column(
            gain,
            least.max(if slope < 0.0 { own + slope } else { least })..=own,
            entries,
        );
        rows.push(problem.add_row(..=units));
        (problem, rows)
    }

    fn marginals(&self, anchor: Option<usize>) -> SolvedModel {
        let (mut problem, rows) = self.frame(anchor, false, self.units as f64);
        for schedule in &self.schedules {
            let entries =
                schedule.iter().copied().chain([rows.len() - 1]).map(|at| (rows[at], 1.0));
            problem.add_column(0.0, 0.0.., entries.collect::<Vec<_>>());
        }
        single_threaded(problem.optimise(Sense::Maximise)).solve()
    }

    /// The bounds on one anchor's value.
    fn generate(&self, anchor: usize, cutoff: f64, pool: &mut Vec<Vec<usize>>) -> [f64; 2] {
        let ([own, slope], [base, gain], targets) =
            (self.attacker[anchor], self.defender[anchor], self.attacker.len());
        let (constant, relaxed) = (base - gain * own / slope, self.marginals(Some(anchor)));
        if relaxed.status() != HighsModelStatus::Optimal {
            return [f64::NEG_INFINITY; 2];
        }
        let prices = |solved: &SolvedModel| {
            solved.get_solution().dual_rows().iter().map(|dual| -dual).collect()
        };
        let (mut upper, mut centre): (_, Vec<f64>) =
            (constant + relaxed.objective_value(), prices(&relaxed));
        let (mut problem, rows) = self.frame(Some(anchor), true, 1.0);
        problem.add_column(
            -PENALTY,
            0.0..,
            rows[..targets].iter().map(|&row| (row, 1.0)).collect::<Vec<_>>(),
        );
        let (mut model, mut listed) = (single_threaded(problem.optimise(Sense::Maximise)), 0);
        // New columns leave the basis feasible, which suits the primal simplex.
        model.set_option("simplex_strategy", 4);
        model.set_option("presolve", "off");
        let mut seen = HashSet::new();
        loop {
            for deployment in &pool[listed..] {
                let entries =
                    self.covered(deployment).into_iter().chain([targets]).map(|at| (rows[at], 1.0));
                model.add_col(0.0, 0.0.., entries.collect::<Vec<_>>());
            }
            listed = pool.len();
            let solved = model.solve();
            let (value, duals): (_, Vec<f64>) =
                (constant + solved.objective_value(), prices(&solved));
            let shares = solved.get_solution().columns()[2..].to_vec();
            if upper <= value.max(cutoff) + 200.0 * TOLERANCE || self.time_left() <= 0.0 {
                return [value, upper];
            }
            let profit = |own: &[usize]| {
                self.covered(own).iter().map(|&at| duals[at]).sum::<f64>() + duals[targets]
            };
            let used: Vec<usize> = (0..listed).filter(|&at| shares[at] > 1e-9).collect();
            for leaning in LEANINGS {
                let mixed: Vec<_> = centre
                    .iter()
                    .zip(&duals)
                    .map(|(a, b)| leaning * a + (1.0 - leaning) * b)
                    .collect();
                // If few starts fail, it is still far cheaper to try them all than to ask the MILP.
                let starts = (0..used.len()).map(|step| used[(listed + step * 7919) % used.len()]);
                for (tried, start) in [0].into_iter().chain(starts).enumerate() {
                    if tried >= COLUMNS && (pool.len() > listed || leaning > 0.0) {
                        break;
                    }
                    let found = self.improve(pool[start].clone(), &mixed);
                    if profit(&found) > TOLERANCE && seen.insert(self.covered(&found)) {
                        pool.push(found);
                    }
                }
                if pool.len() > listed {
                    break;
                }
                if leaning == LEANINGS[0] {
                    centre = mixed;
                }
            }
            if pool.len() == listed {
                let (found, most) = self.best(&duals[..targets], -duals[targets]);
                upper = upper.min(value + (most + duals[targets]).max(0.0));
                if profit(&found) <= TOLERANCE {
                    return [value, upper];
                }
                pool.push(found);
            }
            model = solved.into();
        }
    }

    fn covered(&self, deployment: &[usize]) -> Vec<usize> {
        let mut targets: Vec<_> =
            deployment.iter().flat_map(|&at| self.schedules[at].clone()).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Fills a deployment greedily, and then gives each unit its best schedule until none changes.
    fn improve(&self, mut chosen: Vec<usize>, prices: &[f64]) -> Vec<usize> {
        let alone = |targets: &Vec<usize>| targets.iter().map(|&at| prices[at]).sum::<f64>();
        let (mut gains, mut covers): (Vec<_>, _) =
            (self.schedules.iter().map(alone).collect(), vec![0; prices.len()]);
        let mut change = |gains: &mut [f64], schedule: usize, by: i32| {
            for &target in &self.schedules[schedule] {
                covers[target] += by;
                if covers[target] == by.max(0) {
                    self.through[target]
                        .iter()
                        .for_each(|&at| gains[at] -= f64::from(by) * prices[target]);
                }
            }
        };
        let best = |gains: &[f64]| {
            (1..gains.len()).fold(0, |best, at| if gains[at] > gains[best] { at } else { best })
        };
        chosen.iter().for_each(|&schedule| change(&mut gains, schedule, 1));
        while chosen.len() < self.units {
            chosen.push(best(&gains));
            change(&mut gains, chosen[chosen.len() - 1], 1);
        }
        let (mut unit, mut settled) = (0, 0);
        while settled < self.units {
            change(&mut gains, chosen[unit], -1);
            let other = best(&gains);
            settled += 1;
            if gains[other] > gains[chosen[unit]] + 1e-9 {
                (chosen[unit], settled) = (other, 0);
            }
            change(&mut gains, chosen[unit], 1);
            unit = (unit + 1) % self.units;
        }
        chosen
    }

    /// The best deployment that a MILP finds, and a bound on what any earns. It stops at one that earns
    /// clearly more than `enough`.
    fn best(&self, prices: &[f64], enough: f64) -> (Vec<usize>, f64) {
        let mut problem = RowProblem::new();
        let taken: Vec<Col> =
            self.schedules.iter().map(|_| problem.add_integer_column(0.0, 0..=1)).collect();
        for (&price, through) in prices.iter().zip(&self.through).filter(|own| *own.0 != 0.0) {
            let covered = problem.add_column(price, 0.0..=1.0);
            if price > 0.0 {
                problem.add_row(
                    0.0..,
                    through.iter().map(|&at| (taken[at], 1.0)).chain([(covered, -1.0)]),
                );
            } else {
                through
                    .iter()
                    .for_each(|&at| problem.add_row(0.0.., [(covered, 1.0), (taken[at], -1.0)]));
            }
        }
        problem.add_row(..=self.units as f64, taken.iter().map(|&own| (own, 1.0)));
        let mut model = single_threaded(problem.optimise(Sense::Maximise));
        model.set_option("time_limit", self.time_left().max(0.01));
        model.set_option("mip_rel_gap", 0.0);
        model.set_option("objective_target", enough + 1e3 * TOLERANCE);
        let solved = model.solve();
        let solution = solved.get_solution();
        let found =
            (0..taken.len()).filter(|&at| solution.columns()[at] > 0.5).take(self.units).collect();
        (found, solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::INFINITY))
    }
}
