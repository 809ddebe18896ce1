//! Security games with one attacker, solved by sorting instead of LPs.
//!
//! Coverage lowers the attacker's payoff, so there is a lowest *level* to which the resources can
//! bring its best payoff, and a least coverage, the *base*, that does so. Under any coverage the
//! attacked target pays the attacker at least the level, so it is covered no more than in the base.
//! That leaves few strategies to try. Each is then evaluated exactly, like any other.

use dashu_base::BitTest;

use super::proof;
use super::region::Condition;
use crate::certificate::format::tag;
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{Rational, sum};
use crate::solve::Options;
use crate::solve::run::Run;
use crate::solve::run::Worth;
use crate::solve::search::{Archive, Recorder};
use crate::view::{Approach, Deviation};

/// The search for types is quicker where the base takes more bytes than this, both in all and for
/// each target.
const LONG_BYTES: [usize; 2] = [1 << 20, 256];

/// About how many copies of the base are held at once.
const COPIES: usize = 12;

/// An action of the attacker, as coverage is added to its floor.
struct Action {
    /// The attacker's payoff at the floor, and its loss for each unit of coverage.
    start: Rational,
    deterrence: Rational,
    /// The defender's payoff at the floor, and its gain for each unit of coverage.
    defence: Rational,
    protection: Rational,
    /// The most coverage that can be added.
    room: Rational,
}

impl Action {
    fn is_deterred(&self) -> bool {
        self.deterrence > Rational::ZERO && self.room > Rational::ZERO
    }

    /// The attacker's payoff at the cap.
    fn end(&self) -> Rational {
        &self.start - &self.deterrence * &self.room
    }

    /// The least that the attacker can be held to here.
    fn lowest(&self) -> Rational {
        if self.is_deterred() { self.end() } else { self.start.clone() }
    }
}

pub(in crate::solve) struct Sweep {
    /// The targets, then abstaining if that is allowed.
    actions: Vec<Action>,
    level: Rational,
    /// Whether the base leaves resources over, as it may when a cap sets the level.
    has_spare: bool,
}

impl Sweep {
    /// Whether a game has the shape that a sweep needs.
    pub fn may_take(game: &Game, options: &Options) -> bool {
        matches!(game, Game::Security(game) if game.attackers().len() == 1 && !game.has_intervals())
            && game.constraints().is_empty()
            && options.follower_tolerance.0.is_zero()
    }

    /// The sweep of a game of that shape, unless its payoffs are of unusual sign where it matters, or
    /// have so many digits that the base is long.
    pub(super) fn new(run: &Run) -> Result<Option<Self>, Halted> {
        let Game::Security(game) = run.game else { return Ok(None) };
        let (attacker, halt) = (&game.attackers()[0], &|| run.halt());
        let mut actions = Vec::new();
        for (index, target) in game.targets().iter().enumerate() {
            halt()?;
            let [covered, uncovered] =
                game.defender_payoffs(0, index).map(|p| p * &attacker.weight);
            let (deterrence, protection) =
                (&attacker.uncovered[index] - &attacker.covered[index], covered - &uncovered);
            actions.push(Action {
                start: &attacker.uncovered[index] - &deterrence * &target.min_coverage,
                defence: uncovered + &protection * &target.min_coverage,
                room: &target.max_coverage - &target.min_coverage,
                deterrence,
                protection,
            });
        }
        actions.extend(attacker.abstain.clone().map(|start| {
            let [deterrence, defence, protection, room] = [Rational::ZERO; 4];
            Action { start, deterrence, defence, protection, room }
        }));
        let bytes = LONG_BYTES[0].max(LONG_BYTES[1] * actions.len());
        let bytes = bytes.min(run.monitor.memory_limit / COPIES);
        let spare =
            Rational::from(game.resources()) - sum(game.targets().iter().map(|t| &t.min_coverage));
        let Some((level, has_spare)) = lowest_level(&actions, spare, bytes, halt)? else {
            return Ok(None);
        };
        // Coverage on a target that it does not deter is useless, unless the target can be attacked
        // and the coverage draws the attacker there or helps the defender. The search takes those.
        let is_odd = |action: &Action| {
            !action.room.is_zero()
                && !action.is_deterred()
                && action.end() >= level
                && (!action.deterrence.is_zero() || action.protection > Rational::ZERO)
        };
        Ok((!actions.iter().any(is_odd)).then_some(Self { actions, level, has_spare }))
    }

    /// The coverage that the base adds to an action's floor.
    fn added(&self, action: &Action) -> Rational {
        if action.start > self.level {
            (&action.start - &self.level) / &action.deterrence
        } else {
            Rational::ZERO
        }
    }

    /// The actions that the attacker is indifferent between at the base.
    fn tied(&self) -> impl Iterator<Item = (usize, &Action)> {
        self.actions.iter().enumerate().filter(|(_, action)| action.start >= self.level)
    }

    /// The most that the defender gets from an attack on a tied action.
    fn best_defence(&self, action: &Action) -> Rational {
        &action.defence + (&action.protection * self.added(action)).max(Rational::ZERO)
    }

    /// Offers every strategy that can be optimal.
    pub(super) fn solve(&self, run: &Run, archive: &Archive) -> Result<(), Halted> {
        run.count_node()?;
        let floors = &run.view.polytope.budget().expect("a security game has a budget").floors;
        let mut base = floors.clone();
        for (target, action) in self.tied().filter(|(target, _)| *target < floors.len()) {
            run.halt()?;
            base[target] += self.added(action);
        }
        // Above the level, one target can be made the only best response, with less coverage than
        // in the base: a little less if coverage helps the defender there, and none otherwise.
        for helps in [true, false] {
            let free = self
                .tied()
                .filter(|(_, a)| a.start > self.level && (a.protection > Rational::ZERO) == helps);
            let mut best = None;
            for (target, action) in free {
                run.halt()?;
                best = best.max(Some((self.best_defence(action), target)));
            }
            let Some((_, target)) = best else { continue };
            let mut approach = Approach::at(base.clone());
            if helps {
                approach.direction =
                    Some((0..base.len()).map(|t| -Rational::from(u8::from(t == target))).collect());
            } else {
                approach.limit[target] = floors[target].clone();
            }
            run.offer(&approach)?;
        }
        // At the level, the best is the base, with any spare resources used to break what ties they can.
        let mut direction = vec![Rational::ZERO; base.len()];
        for (target, _) in self.tied().filter(|(_, action)| action.lowest() < self.level) {
            direction[target] = Rational::ONE;
        }
        let pushed = Approach::new(base.clone(), self.has_spare.then_some(direction));
        let spoiler =
            run.offer(&pushed)?.expect("one follower always has a best response").response[0];
        if self.has_spare {
            run.offer(&Approach::at(base))?;
        }
        if run.options.certificate { self.prove(run, archive, spoiler) } else { Ok(()) }
    }

    /// Weights under which the attacker's payoffs average at least the level, whatever the coverage.
    /// The spoiler, which is the response at the base, has one.
    fn level_weights(&self, spoiler: usize) -> Vec<(usize, Rational)> {
        let stuck = |&action: &usize| self.actions[action].lowest() == self.level;
        if stuck(&spoiler) {
            return vec![(spoiler, Rational::ONE)];
        }
        if self.has_spare {
            return (0..self.actions.len())
                .find(stuck)
                .map(|at| (at, Rational::ONE))
                .into_iter()
                .collect();
        }
        let deterred = self.tied().filter(|(_, action)| action.is_deterred());
        deterred.map(|(target, action)| (target, Rational::ONE / &action.deterrence)).collect()
    }

    /// Writes the trees that the search would have found.
    ///
    /// The weights show that an attacked action pays the attacker at least the level, which caps its
    /// coverage. If the defender could still beat the incumbent there, that is at the level exactly,
    /// where the spoiler is an equilibrium too; the one way to break it leads above the level.
    fn prove(&self, run: &Run, archive: &Archive, spoiler: usize) -> Result<(), Halted> {
        let wants = |value| run.wants(&Worth { value, attained: true });
        let others = (0..self.actions.len())
            .filter(|&at| at != spoiler && wants(run.view.exact_ceiling(at)));
        let weights = self.level_weights(spoiler);
        let total = sum(weights.iter().map(|(_, weight)| weight));
        let mut recorder = Recorder::new(archive);
        for anchor in [spoiler].into_iter().chain(others).take_while(|_| archive.is_keeping()) {
            run.halt()?;
            recorder.begin();
            let action = &self.actions[anchor];
            let reaches = action.start >= self.level;
            let branches = reaches && wants(self.best_defence(action));
            let to = |action| Deviation { follower: 0, action };
            let mut rows: Vec<_> = (weights.iter().filter(|(other, _)| *other != anchor))
                .map(|(other, weight)| match *other {
                    other if branches && other == spoiler => {
                        (Condition::Gains(spoiler, to(anchor)), 1, weight)
                    }
                    other => (Condition::Stays(anchor, to(other)), 0, weight),
                })
                .collect();
            let helps = action.is_deterred() && action.protection > Rational::ZERO;
            let priced = reaches && !(branches && action.start == self.level);
            let price = helps.then(|| &total * &action.deterrence / &action.protection);
            if branches {
                recorder
                    .record(|pen| proof::branching(pen, run.view, spoiler, &[to(anchor)], false));
            }
            if !wants(run.view.exact_ceiling(anchor)) {
                recorder.record(|pen| pen.tag(tag::CEILING));
            } else {
                rows.extend(
                    price
                        .as_ref()
                        .filter(|_| priced)
                        .map(|price| (Condition::Pays(anchor), 0, price)),
                );
                recorder.record(|pen| proof::fractions(pen, run.view, &rows));
            }
            recorder.end(archive.open_root(anchor));
        }
        Ok(())
    }
}

/// The lowest level that `spare` coverage can hold the attacker to, and whether any is left then.
/// None if the base would take more than `bytes`.
fn lowest_level(
    actions: &[Action],
    mut spare: Rational,
    bytes: usize,
    halt: Halt,
) -> Result<Option<(Rational, bool)>, Halted> {
    let capped = actions.iter().map(Action::lowest).max().expect("there is a target");
    let mut above: Vec<&Action> = actions.iter().filter(|action| action.start > capped).collect();
    above.sort_unstable_by(|a, b| b.start.cmp(&a.start));
    // The coverage that it takes to lower the level by 1.
    let mut rate = Rational::ZERO;
    for (index, action) in above.iter().enumerate() {
        halt()?;
        rate += Rational::ONE / &action.deterrence;
        // Each tied target's coverage is about as long a fraction as these.
        let bits = rate.denominator().bit_len().max(spare.denominator().bit_len());
        if bits / 4 * (index + 1) > bytes {
            return Ok(None);
        }
        let next = above.get(index + 1).map_or(&capped, |next| &next.start);
        let cost = &rate * (&action.start - next);
        if cost >= spare {
            return Ok(Some((&action.start - spare / rate, false)));
        }
        spare -= cost;
    }
    Ok(Some((capped, spare > Rational::ZERO)))
}
