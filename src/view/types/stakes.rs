//! The payoffs of independent attackers: each is a line in the coverage of one target.

use super::{Payoffs, Side, Valuer};
use crate::game::Security;
use crate::number::{self, Rational};
use crate::view::{Point, Polytope};

/// `base + slope × coverage`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Line<T = f64> {
    pub base: T,
    pub slope: T,
}

impl Line {
    #[inline]
    pub fn at(self, coverage: f64) -> f64 {
        self.base + self.slope * coverage
    }
}

/// An attacker's actions are the targets and then, if it may, abstaining, whose lines are flat.
pub(crate) struct Stakes<'a> {
    game: &'a Security,
    /// By attacker, side and action. An attacker without intervals has none on the high side.
    lines: Vec<[Vec<Line>; 3]>,
}

static ZERO: Rational = Rational::ZERO;

impl<'a> Stakes<'a> {
    pub fn new(game: &'a Security) -> Self {
        let mut stakes = Self { game, lines: Vec::new() };
        for kind in 0..game.attackers().len() {
            let lines = [Side::Own, Side::Leader, Side::High].map(|side| {
                let line = |action| {
                    let [covered, base] = stakes.ends(kind, side, action).map(number::nearest);
                    Line { base, slope: covered - base }
                };
                let is_needed = side != Side::High || game.attackers()[kind].has_intervals();
                (0..if is_needed { stakes.actions(kind) } else { 0 }).map(line).collect()
            });
            stakes.lines.push(lines);
        }
        stakes
    }

    fn actions(&self, kind: usize) -> usize {
        self.game.targets().len() + usize::from(self.game.attackers()[kind].abstain.is_some())
    }

    /// The covered and the uncovered payoff.
    pub fn ends(&self, kind: usize, side: Side, action: usize) -> [&'a Rational; 2] {
        match (side, action < self.game.targets().len()) {
            (Side::Leader, true) => self.game.defender_payoffs(kind, action),
            (Side::Leader, false) => [&ZERO; 2],
            _ => self.game.attackers()[kind].payoffs(action, side == Side::High),
        }
    }

    pub fn lines(&self, kind: usize, side: Side) -> &[Line] {
        let lines = &self.lines[kind];
        if lines[side as usize].is_empty() {
            &lines[Side::Own as usize]
        } else {
            &lines[side as usize]
        }
    }

    pub fn exact_line(&self, kind: usize, side: Side, action: usize) -> Line<Rational> {
        let [covered, uncovered] = self.ends(kind, side, action);
        Line { base: uncovered.clone(), slope: covered - uncovered }
    }

    fn value(
        &self,
        entries: &[Rational],
        is_direction: bool,
        (kind, side, action): (usize, Side, usize),
    ) -> Rational {
        let Line { base, slope } = self.exact_line(kind, side, action);
        let change = entries.get(action).map_or(Rational::ZERO, |coverage| slope * coverage);
        if is_direction { change } else { change + base }
    }
}

impl Payoffs for Stakes<'_> {
    fn stakes(&self) -> Option<&Stakes<'_>> {
        Some(self)
    }

    fn doubles(&self, kind: usize, side: Side) -> Box<dyn Iterator<Item = f64> + '_> {
        Box::new(self.lines(kind, side).iter().flat_map(|line| [line.base, line.at(1.0)]))
    }

    fn payoffs(&self, kind: usize, side: Side, point: &Point, payoffs: &mut Vec<f64>) {
        let lines = self.lines(kind, side);
        payoffs.extend(lines.iter().zip(&point.entries).map(|(line, entry)| line.at(entry.1)));
        payoffs.extend(lines.get(point.entries.len()).map(|abstaining| abstaining.base));
    }

    fn valuer<'a>(&'a self, entries: &'a [Rational], is_direction: bool) -> Valuer<'a> {
        Box::new(move |kind, side, action| self.value(entries, is_direction, (kind, side, action)))
    }

    fn valuer_at(&self, polytope: &Polytope, mixture: &[(usize, Rational)]) -> Valuer<'_> {
        let coverage = polytope.strategy(mixture);
        Box::new(move |kind, side, action| self.value(&coverage, false, (kind, side, action)))
    }

    fn same_payoff(&self, kind: usize, side: Side, [first, second]: [usize; 2]) -> bool {
        let lines = self.lines(kind, side);
        lines[first] == lines[second]
            && self.ends(kind, side, first) == self.ends(kind, side, second)
    }

    fn same_type(&self, [first, second]: [usize; 2]) -> bool {
        let agree = |action| {
            [Side::Own, Side::Leader, Side::High]
                .into_iter()
                .all(|side| self.ends(first, side, action) == self.ends(second, side, action))
        };
        self.actions(first) == self.actions(second) && (0..self.actions(first)).all(agree)
    }

    fn steepness(&self, kind: usize, side: Side, action: usize) -> f64 {
        self.lines(kind, side)[action].slope.abs()
    }
}
