//! Linear functions of the leader's strategy, exactly and as rows that HiGHS can resolve.

use dashu_base::Abs;

use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::solve::run::Run;
use crate::view::{Deviation, Listed};

/// HiGHS drops smaller entries. The entries of a [`Row`] are ten times more accurate than this.
pub(super) const RESOLUTION: f64 = 1e-9;

#[derive(Clone, Copy)]
enum Source {
    Payoff { player: usize, profile: usize },
    Side(usize),
}

/// A weighted sum of payoffs and side rows, plus a constant.
#[derive(Clone, Default)]
pub(super) struct Form {
    terms: Vec<(Rational, Source)>,
    constant: Rational,
}

impl Form {
    pub fn constant(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }

    /// This form plus `weight` times another.
    pub fn plus(mut self, weight: &Rational, other: &Self) -> Self {
        self.terms.extend(other.terms.iter().map(|(own, source)| (own * weight, *source)));
        self.constant += &other.constant * weight;
        self
    }

    pub fn times(&self, weight: &Rational) -> Self {
        Self::default().plus(weight, self)
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(&Rational::NEG_ONE, other)
    }

    /// The value at each corner.
    pub fn exact(&self, view: &Listed) -> Vec<Rational> {
        let mut sums = vec![self.constant.clone(); view.polytope.corners()];
        for (weight, source) in &self.terms {
            let row = match *source {
                Source::Payoff { player, profile } => view.exact_row(player, profile),
                Source::Side(side) => view.polytope.exact_side_row(side),
            };
            sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry * weight);
        }
        sums
    }

    /// The value at each corner in floats, and a bound on their error.
    fn floats(&self, view: &Listed) -> (Vec<f64>, f64) {
        let constant = number::nearest(&self.constant);
        let mut sums = vec![constant; view.polytope.corners()];
        let (mut row, mut size) = (sums.clone(), constant.abs());
        for (weight, source) in &self.terms {
            let largest = match *source {
                Source::Payoff { player, profile } => view.row(player, profile, &mut row),
                Source::Side(side) => view.polytope.side_row(side, &mut row),
            };
            let weight = number::nearest(weight);
            // The small summands cover underflow.
            size += (weight.abs() + 1e-290) * (largest + 1e-290);
            sums.iter_mut().zip(&row).for_each(|(sum, entry)| *sum += entry * weight);
        }
        (sums, (size + 1e-290) * (self.terms.len() + 3) as f64 * f64::EPSILON)
    }
}

/// A form with its value at each corner, divided by a positive `scale`.
pub(super) struct Row {
    pub form: Form,
    pub entries: Vec<f64>,
    pub scale: Rational,
}

impl Row {
    /// The value at each corner, not divided.
    pub fn values(&self) -> Vec<f64> {
        let scale = number::nearest(&self.scale);
        self.entries.iter().map(|entry| entry * scale).collect()
    }

    pub fn least(&self) -> f64 {
        self.entries.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn most(&self) -> f64 {
        self.entries.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }
}

/// The forms of one game. A *level* is a payoff of the leader on the scale used here.
pub(super) struct Forms<'a> {
    pub view: &'a Listed<'a>,
    /// None for a model that is only written out, which keeps the game's own units.
    pub run: Option<&'a Run<'a>>,
    lowest: Rational,
    range: Rational,
}

impl<'a> Forms<'a> {
    /// Levels run from 0 to 1, and the largest entry of each row is 1 in size.
    pub fn scaled(run: &'a Run<'a>) -> Self {
        let Game::NormalForm(game) = run.game else { unreachable!("other games are refused") };
        let count = game.payoffs().len() / game.players().len();
        let start = game.leader() * count;
        let (lowest, highest) = game.payoffs().extremes(start..start + count);
        let range = if highest > lowest { highest - &lowest } else { Rational::ONE };
        Self { view: run.view, run: Some(run), lowest, range }
    }

    pub fn unscaled(view: &'a Listed<'a>) -> Self {
        Self { view, run: None, lowest: Rational::ZERO, range: Rational::ONE }
    }

    pub fn level(&self, payoff: &Rational) -> Rational {
        (payoff - &self.lowest) / &self.range
    }

    pub fn payoff(&self, level: &Rational) -> Rational {
        level * &self.range + &self.lowest
    }

    /// What one unit of the leader's payoff is as a level.
    pub fn unit(&self) -> Rational {
        Rational::ONE / &self.range
    }

    /// The level that a profile pays.
    pub fn pays(&self, profile: usize) -> Row {
        let terms = vec![(self.unit(), Source::Payoff { player: self.view.leader(), profile })];
        self.row(Form { terms, constant: self.level(&Rational::ZERO) })
    }

    /// What a deviation gains beyond the followers' tolerance.
    pub fn gain(&self, profile: usize, deviation: Deviation) -> Form {
        let payoff = |profile| Source::Payoff { player: deviation.follower, profile };
        let reached = self.view.profiles.deviate(profile, deviation);
        let terms = vec![(Rational::ONE, payoff(reached)), (Rational::NEG_ONE, payoff(profile))];
        Form { terms, constant: -&self.view.tolerance }
    }

    /// The deviations from a profile that gain at some corner. The others never matter.
    pub fn gains(&self, profile: usize, halt: Halt) -> Result<Vec<(Deviation, Row)>, Halted> {
        let mut gains = Vec::new();
        for deviation in self.view.profiles.deviations(profile) {
            halt()?;
            let row = self.row(self.gain(profile, deviation));
            let positive = |entry: &Rational| *entry > Rational::ZERO;
            let most = row.most();
            if most > RESOLUTION
                || most >= -RESOLUTION && row.form.exact(self.view).iter().any(positive)
            {
                gains.push((deviation, row));
            }
        }
        Ok(gains)
    }

    /// The rows that must not be negative where a profile is an equilibrium.
    pub fn stays(&self, profile: usize, halt: Halt) -> Result<Vec<Row>, Halted> {
        let negated = |(_, Row { form, entries, scale })| Row {
            form: Form::times(&form, &Rational::NEG_ONE),
            entries: Vec::into_iter(entries).map(|entry| -entry).collect(),
            scale,
        };
        Ok(self.gains(profile, halt)?.into_iter().map(negated).collect())
    }

    /// The side constraints, as rows that must not be negative.
    pub fn sides(&self) -> impl Iterator<Item = Row> {
        (0..self.view.polytope.sides()).map(|side| {
            let terms = vec![(Rational::ONE, Source::Side(side))];
            self.row(Form { terms, constant: Rational::ZERO })
        })
    }

    /// Subtracts and scales exactly wherever floats would lose digits, so that neither a shift nor
    /// a scale of a player's payoffs changes what HiGHS sees.
    pub fn row(&self, form: Form) -> Row {
        let Some(run) = self.run else {
            let entries = form.exact(self.view).iter().map(number::nearest).collect();
            return Row { form, entries, scale: Rational::ONE };
        };
        let (mut entries, error) = form.floats(self.view);
        let largest = entries.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        let least = RESOLUTION * largest;
        let resolved = |entry: &f64| *entry == 0.0 || entry.abs() > least;
        if error < least / 10.0 && entries.iter().all(resolved) {
            entries.iter_mut().for_each(|entry| *entry /= largest);
            return Row { form, entries, scale: number::binary(largest) };
        }
        let exact = form.exact(self.view);
        let sizes = exact.iter().map(|entry| entry.clone().abs());
        let scale = sizes.max().filter(|size| !size.is_zero()).unwrap_or(Rational::ONE);
        let entries: Vec<_> =
            exact.iter().map(|entry| number::nearest(&(entry / &scale))).collect();
        if exact.iter().zip(&entries).any(|(exact, e)| !exact.is_zero() && e.abs() <= RESOLUTION) {
            let message = "some payoffs differ by less than HiGHS can resolve, a billionth of the \
                           differences beside them; the method bnb has no tolerances";
            run.warn("ill_conditioned", message);
        }
        Row { form, entries, scale }
    }
}
