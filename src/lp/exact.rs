//! The dual simplex in exact arithmetic, started from the basis that floats ended on.
//!
//! A strict row must be at least `t`, for a positive `t` smaller than any number that matters.
//! The optimum is then `limit + t × direction`, with level `value + t × slope`. One solve tells
//! whether the strict rows can be kept, the supremum of the level (the value), and whether a
//! mixture that keeps them attains it (the slope is 0).
//!
//! The corners may fall into several *blocks*, whose shares each sum to 1. One corner of each block
//! in the support, its *key*, takes what the others leave, so blocks add no equations.

use std::rc::Rc;

use dashu_int::{IBig, UBig};

use super::{Basis, Variable, system};
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::view::Germ;

/// What a row asks of `row · x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    /// At least the level.
    Roof,
    /// At least 0.
    Weak,
    /// Above 0.
    Strict,
}

/// A row times `scale`, which makes its entries whole.
pub(crate) struct WholeRow {
    entries: Vec<IBig>,
    scale: IBig,
    sense: Sense,
}

impl WholeRow {
    pub fn new(entries: &[Rational], sense: Sense) -> Self {
        Self::over(number::over_one_denominator(entries), sense)
    }

    /// A row from its numerators and their denominator.
    pub fn over((entries, scale): (Vec<IBig>, UBig), sense: Sense) -> Self {
        Self { entries, scale: scale.into(), sense }
    }

    fn scale_if(&self, sense: Sense) -> IBig {
        if self.sense == sense { self.scale.clone() } else { IBig::ZERO }
    }

    /// Whether a vertex violates this row.
    pub fn cuts_off(&self, vertex: &Vertex) -> bool {
        let scale = Rational::from(self.scale.clone());
        let needed = match self.sense {
            Sense::Roof => vertex.level.times(&scale),
            Sense::Weak => Germ::default(),
            Sense::Strict => Germ { value: Rational::ZERO, slope: scale },
        };
        let [value, slope] = [&vertex.limit, &vertex.direction].map(|shares| {
            let terms: Vec<_> =
                shares.iter().map(|(at, share)| share * &self.entries[*at]).collect();
            number::sum(&terms)
        });
        Germ { value, slope } < needed
    }
}

/// A basis's support, as keys and the corners whose shares are unknown.
struct Support {
    keys: Vec<usize>,
    /// Each with the key of its block, if it is in one.
    others: Vec<(usize, Option<usize>)>,
}

impl Support {
    /// What a row gains when a corner takes a share from its key.
    fn gain(row: &WholeRow, (corner, key): (usize, Option<usize>)) -> IBig {
        key.map_or_else(
            || row.entries[corner].clone(),
            |key| &row.entries[corner] - &row.entries[key],
        )
    }

    /// A row's coefficients on the unknown shares and on the level.
    fn coefficients(&self, row: &WholeRow) -> Vec<IBig> {
        let shares = self.others.iter().map(|&other| Self::gain(row, other));
        shares.chain([-row.scale_if(Sense::Roof)]).collect()
    }

    /// A row's value where the keys have all the shares.
    fn constant(&self, row: &WholeRow) -> IBig {
        self.keys.iter().map(|&key| &row.entries[key]).sum()
    }
}

/// A vertex, as the shares of the corners in its support.
pub(crate) struct Vertex {
    pub limit: Vec<(usize, Rational)>,
    pub direction: Vec<(usize, Rational)>,
    pub level: Germ,
}

/// The rows of a linear program, which need not exist before they are violated.
pub(crate) trait Program {
    fn row(&mut self, index: usize) -> Rc<WholeRow>;

    fn blocks(&self) -> usize {
        1
    }

    /// The block of a corner. One that is in none may have any share, and must not raise the
    /// first roof.
    fn block(&self, _corner: usize) -> Option<usize> {
        Some(0)
    }

    /// Where a row comes in the one order that Bland's rule needs.
    fn rank(&self, index: usize) -> (bool, usize) {
        (true, index)
    }

    /// The first row by rank that a vertex violates, other than the `tight` ones. A row that is new gets
    /// the next index.
    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted>;
}

/// How a solve ended.
pub(crate) struct Verdict {
    /// The optimum; none if the rows cannot be kept or the level is not wanted.
    pub vertex: Option<Vertex>,
    /// Weights on the rows that prove the emptiness or bound the level.
    pub multipliers: Vec<(usize, IBig)>,
}

/// A function of the shares and the level, in terms of what is 0 at a basis, over `denominator`.
struct Expression {
    /// The coefficient of each corner outside the support and of each tight row.
    terms: Vec<(Variable, IBig)>,
    /// The value and the slope at the basis.
    constant: [IBig; 2],
    denominator: IBig,
}

impl Expression {
    fn cannot_rise(&self) -> bool {
        self.terms.iter().all(|(_, coefficient)| *coefficient <= IBig::ZERO)
    }

    fn is_negative(&self) -> bool {
        self.constant < [IBig::ZERO; 2]
    }
}

struct Simplex<'a, P> {
    program: &'a mut P,
    basis: Basis,
    halt: Halt<'a>,
}

/// Maximises the level, giving up once it falls to one that is not `wanted`. `suspect` is the
/// variable, if any, that floats could not mend at `basis`.
pub(crate) fn solve(
    program: &mut impl Program,
    basis: Basis,
    suspect: Option<Variable>,
    wanted: impl Fn(&Germ) -> bool,
    halt: Halt,
) -> Result<Verdict, Halted> {
    let mut simplex = Simplex { program, basis, halt };
    if let Some(variable) = suspect
        && let Some(expression) = simplex.express(Some(variable))?
        && expression.is_negative()
        && expression.cannot_rise()
    {
        return Ok(simplex.empty(variable, &expression));
    }
    if let Some(level) = simplex.express(None)?.filter(Expression::cannot_rise) {
        return simplex.iterate(level, wanted);
    }
    let roof = simplex.program.row(0);
    let mut best = vec![None::<usize>; simplex.program.blocks()];
    for (corner, entry) in roof.entries.iter().enumerate() {
        if let Some(best) = simplex.program.block(corner).map(|block| &mut best[block])
            && best.is_none_or(|best| roof.entries[best] <= *entry)
        {
            *best = Some(corner);
        }
    }
    simplex.basis = Basis { corners: best.into_iter().flatten().collect(), rows: vec![0] };
    let level = simplex.express(None)?.expect(REGULAR);
    simplex.iterate(level, wanted)
}

const REGULAR: &str = "an exact pivot keeps the basis regular";

impl<P: Program> Simplex<'_, P> {
    /// Pivots by Bland's rule (the first variable among equals, leaving and entering), which
    /// cannot cycle.
    fn iterate(
        mut self,
        mut level: Expression,
        wanted: impl Fn(&Germ) -> bool,
    ) -> Result<Verdict, Halted> {
        loop {
            let [value, slope] = (level.constant.clone())
                .map(|part| Rational::from_parts_signed(part, level.denominator.clone()));
            let bound = Germ { value, slope };
            if !wanted(&bound) {
                return Ok(Verdict { vertex: None, multipliers: self.multipliers(&level) });
            }
            let vertex = self.vertex(bound)?;
            let negative = (vertex.limit.iter().zip(&vertex.direction))
                .filter(|((_, value), (_, slope))| {
                    (value, slope) < (&Rational::ZERO, &Rational::ZERO)
                })
                .map(|((corner, _), _)| Variable::Corner(*corner));
            let leaving = match negative.min() {
                Some(corner) => corner,
                None => match self.program.violated(&vertex, &self.basis.rows, self.halt)? {
                    Some(index) => Variable::Row(index),
                    None => {
                        return Ok(Verdict {
                            vertex: Some(vertex),
                            multipliers: self.multipliers(&level),
                        });
                    }
                },
            };
            let expression = self.express(Some(leaving))?.expect(REGULAR);
            assert!(expression.is_negative(), "a violated row has a negative slack");
            let rank = |variable: &Variable| match *variable {
                Variable::Corner(corner) => (None, corner),
                Variable::Row(index) => (Some(self.program.rank(index)), 0),
            };
            let entering = (expression.terms.iter().zip(&level.terms))
                .filter(|((_, rise), _)| *rise > IBig::ZERO)
                .map(|((variable, rise), (_, cost))| (variable, rise, cost))
                .min_by(|a, b| (b.2 * a.1).cmp(&(a.2 * b.1)).then(rank(a.0).cmp(&rank(b.0))));
            let Some((&entering, ..)) = entering else {
                return Ok(self.empty(leaving, &expression));
            };
            match leaving {
                Variable::Corner(corner) => self.basis.corners.retain(|&other| other != corner),
                Variable::Row(index) => self.basis.rows.push(index),
            }
            match entering {
                Variable::Corner(corner) => self.basis.corners.push(corner),
                Variable::Row(index) => self.basis.rows.retain(|&other| other != index),
            }
            level = self.express(None)?.expect(REGULAR);
        }
    }

    fn tight(&mut self) -> Vec<Rc<WholeRow>> {
        self.basis.rows.iter().map(|&index| self.program.row(index)).collect()
    }

    /// None unless every block has a key, and there are as many tight rows as unknowns.
    fn support(&self) -> Option<Support> {
        let (mut keys, mut others) = (vec![None; self.program.blocks()], Vec::new());
        for &corner in &self.basis.corners {
            match self.program.block(corner).map(|block| *keys[block].get_or_insert(corner)) {
                Some(key) if key == corner => {}
                key => others.push((corner, key)),
            }
        }
        let keys = keys.into_iter().collect::<Option<_>>()?;
        (others.len() + 1 == self.basis.rows.len()).then_some(Support { keys, others })
    }

    fn vertex(&mut self, level: Germ) -> Result<Vertex, Halted> {
        let (tight, support) = (self.tight(), self.support().expect(REGULAR));
        let matrix = tight.iter().map(|row| support.coefficients(row)).collect();
        let at_limit = tight.iter().map(|row| -support.constant(row)).collect();
        let per_t = tight.iter().map(|row| row.scale_if(Sense::Strict)).collect();
        let solved = system::solve(matrix, &[at_limit, per_t], self.halt)?.expect(REGULAR);
        let mut sides = [Vec::new(), Vec::new()];
        let totals = [solved.denominator.clone(), IBig::ZERO];
        for ((shares, numerators), total) in sides.iter_mut().zip(solved.numerators).zip(totals) {
            let mut whole: Vec<_> = support.keys.iter().map(|&key| (key, total.clone())).collect();
            for (&(corner, _), numerator) in support.others.iter().zip(numerators) {
                self.program
                    .block(corner)
                    .into_iter()
                    .for_each(|block| whole[block].1 -= &numerator);
                whole.push((corner, numerator));
            }
            for (corner, numerator) in whole {
                (self.halt)()?;
                shares.push((
                    corner,
                    Rational::from_parts_signed(numerator, solved.denominator.clone()),
                ));
            }
        }
        let [limit, direction] = sides;
        Ok(Vertex { limit, direction, level })
    }

    /// Expresses a basic variable, or with `None` the level. None if the basis is singular.
    fn express(&mut self, variable: Option<Variable>) -> Result<Option<Expression>, Halted> {
        let (tight, Some(support)) = (self.tight(), self.support()) else { return Ok(None) };
        let corners = tight[0].entries.len();
        // The variable as a row of its own.
        let own = match variable {
            Some(Variable::Row(index)) => self.program.row(index),
            Some(Variable::Corner(corner)) => {
                let entries = (0..corners).map(|at| IBig::from(at == corner)).collect();
                Rc::new(WholeRow { entries, scale: IBig::ONE, sense: Sense::Weak })
            }
            None => Rc::new(WholeRow {
                entries: vec![IBig::ZERO; corners],
                scale: IBig::NEG_ONE,
                sense: Sense::Roof,
            }),
        };
        let matrix: Vec<_> = tight.iter().map(|row| support.coefficients(row)).collect();
        let transposed =
            (0..tight.len()).map(|at| matrix.iter().map(|row| row[at].clone()).collect());
        let Some(solved) =
            system::solve(transposed.collect(), &[support.coefficients(&own)], self.halt)?
        else {
            return Ok(None);
        };
        let (weights, denominator) = (&solved.numerators[0], solved.denominator);
        let weighted = || tight.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        // What is left of a part of the variable's row once the tight rows are taken out.
        let residue = |part: &dyn Fn(&WholeRow) -> IBig| {
            part(&own) * &denominator
                - weighted().map(|(row, weight)| part(row) * weight).sum::<IBig>()
        };
        let mut is_basic = vec![false; corners];
        self.basis.corners.iter().for_each(|&corner| is_basic[corner] = true);
        let mut terms = Vec::new();
        for corner in (0..corners).filter(|&corner| !is_basic[corner]) {
            (self.halt)()?;
            let key = self.program.block(corner).map(|block| support.keys[block]);
            terms.push((
                Variable::Corner(corner),
                residue(&|row| Support::gain(row, (corner, key))),
            ));
        }
        terms.extend(
            self.basis.rows.iter().map(|&index| Variable::Row(index)).zip(weights.iter().cloned()),
        );
        let constant =
            [residue(&|row| support.constant(row)), -residue(&|row| row.scale_if(Sense::Strict))];
        Ok(Some(Expression { terms, constant, denominator }))
    }

    /// The weights on the rows as they were before they were made whole.
    fn multipliers(&mut self, expression: &Expression) -> Vec<(usize, IBig)> {
        let weight = |(variable, coefficient): &(Variable, IBig)| match *variable {
            Variable::Row(index) if !coefficient.is_zero() => {
                Some((index, -coefficient * &self.program.row(index).scale))
            }
            _ => None,
        };
        expression.terms.iter().filter_map(weight).collect()
    }

    fn empty(&mut self, variable: Variable, expression: &Expression) -> Verdict {
        let mut multipliers = self.multipliers(expression);
        if let Variable::Row(index) = variable {
            multipliers.push((index, &expression.denominator * &self.program.row(index).scale));
        }
        Verdict { vertex: None, multipliers }
    }
}
