//! The LP over mixtures of pieces in exact arithmetic, from the basis that floats ended on.

use std::rc::Rc;

use dashu_int::{IBig, UBig};

use super::Node;
use super::cut::{Bounds, Recipe, Source, Term};
use super::fractions::Fractions;
use super::model::Model;
use super::program::{Column, Limit, Pair};
use super::simplex::{Leaving, Simplex};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::{Basis, Variable};
use crate::number::{self, Rational};
use crate::solve::run::Worth;
use crate::solve::types::relaxation::{Optimum, Settled};
use crate::solve::types::rows::{Row, Rule};
use crate::view::{Approach, Germ, Line, Side};

/// The rows in force that a row of the LP is the sum of, with their weights.
type Parts = Vec<(Row, Rational)>;

struct Mixtures<'a> {
    model: &'a Model<'a>,
    node: &'a Node,
    fractions: Fractions<'a>,
    columns: &'a [Column],
    /// For each column: its coverage; and its level and yield, both times `unit`.
    coverages: Vec<Rational>,
    levels: Vec<IBig>,
    yields: Vec<IBig>,
    unit: UBig,
    /// Each row, with its parts and what their weights are to be divided by.
    rows: Vec<(Rc<WholeRow>, Parts, Rational)>,
    /// The bounds in the last cut of the resources alone.
    afforded: Option<Vec<Bounds>>,
    /// The coverage and the yields at the last vertex that broke no row.
    found: Option<(Approach, Vec<Germ>)>,
}

pub(super) fn settle(
    model: &Model,
    node: &Node,
    simplex: &Simplex,
    wanted: &dyn Fn(&Worth) -> bool,
    halt: Halt,
) -> Result<Settled, Halted> {
    let mut program = Mixtures::new(model, node, &simplex.columns, halt)?;
    let corner = |wanted: &Column| {
        let first = simplex.columns.partition_point(|column| column.kind < wanted.kind);
        let same =
            |column: &Column| (column.piece, column.is_high) == (wanted.piece, wanted.is_high);
        first + simplex.columns[first..].iter().position(same).expect("the basis is of this node")
    };
    let corners = simplex.basis.mixture().map(|(column, _)| corner(column)).collect();
    for limit in &simplex.basis.rows {
        program.add(limit, halt)?;
    }
    let basis = Basis { corners, rows: (0..program.rows.len()).collect() };
    let suspect = match &simplex.stuck {
        Some(Leaving::Share(at, _)) => {
            Some(Variable::Corner(corner(&simplex.basis.columns[*at].0)))
        }
        Some(Leaving::Slack(limit)) => Some(Variable::Row(program.add(limit, halt)?)),
        None => None,
    };
    let verdict =
        exact::solve(&mut program, basis, suspect, |value| wanted(&Worth::of(value)), halt)?;
    let sum = |(index, multiplier): (usize, IBig)| {
        let (_, parts, divisor) = &mut program.rows[index];
        (std::mem::take(parts), Rational::from(multiplier) / &*divisor)
    };
    let sums = verdict.multipliers.into_iter().map(sum).collect();
    let optimum = |(vertex, (approach, yields)): (Vertex, _)| Optimum {
        approach,
        value: vertex.level,
        yields,
    };
    Ok(Settled { optimum: verdict.vertex.zip(program.found).map(optimum), sums })
}

impl<'a> Mixtures<'a> {
    fn new(
        model: &'a Model,
        node: &'a Node,
        columns: &'a [Column],
        halt: Halt,
    ) -> Result<Self, Halted> {
        let fractions = Fractions::new(model);
        let (mut coverages, mut numbers) = (Vec::new(), Vec::new());
        for column in columns {
            halt()?;
            let Some(action) = column.piece.map(|piece| piece.action) else {
                coverages.push(Rational::ZERO);
                numbers.extend([Rational::ZERO, Rational::NEG_ONE]);
                continue;
            };
            let coverage = fractions.end(column);
            numbers.extend([model.cast.level_side(), Side::Leader].map(|side| {
                let Line { base, slope } = fractions.line(column.kind, side, action);
                slope * &coverage + base
            }));
            coverages.push(coverage);
        }
        let (numbers, unit) = number::over_one_denominator(&numbers);
        let [levels, yields] =
            [0, 1].map(|part| numbers.iter().skip(part).step_by(2).cloned().collect::<Vec<_>>());
        let roof = WholeRow::over((yields.clone(), unit.clone()), Sense::Roof);
        let rows = vec![(Rc::new(roof), vec![(Row::VALUE, Rational::ONE)], Rational::ONE)];
        Ok(Self {
            model,
            node,
            fractions,
            columns,
            coverages,
            levels,
            yields,
            unit,
            rows,
            afforded: None,
            found: None,
        })
    }

    /// Adds a row of the floats' LP, unless the blocks imply it. Returns the index of the last row.
    fn add(&mut self, limit: &Limit, halt: Halt) -> Result<usize, Halted> {
        match limit {
            Limit::Whole(_) => {}
            Limit::Pair(pair) => self.add_pair(pair),
            Limit::Cut(cut) => self.add_cut(&self.fractions.recipe(&cut.recipe), halt)?,
        }
        Ok(self.rows.len() - 1)
    }

    fn add_pair(&mut self, pair: &Pair) {
        let entry = |(at, column): (usize, &Column)| match &column.piece {
            Some(_) if column.kind == pair.to => {
                Rational::from_parts(self.levels[at].clone(), self.unit.clone())
            }
            Some(piece)
                if column.kind == pair.from
                    && self.model.demands_payoff(piece, pair.to, pair.least) =>
            {
                let own = self.fractions.line(pair.to, Side::Own, piece.action);
                -(own.slope * &self.coverages[at] + own.base)
            }
            Some(_) if column.kind == pair.from => {
                -number::binary(pair.least) / number::binary(self.model.kinds[pair.to].scale)
            }
            _ => Rational::ZERO,
        };
        let entries: Vec<_> = self.columns.iter().enumerate().map(entry).collect();
        let row =
            WholeRow::new(&entries, if pair.is_strict() { Sense::Strict } else { Sense::Weak });
        self.rows.push((Rc::new(row), vec![(pair.row(), Rational::ONE)], Rational::ONE));
    }

    /// Each strict row must be at least the vanishing step, so their sum must be at least the step
    /// times their weights. The cut is divided by those.
    fn add_cut(&mut self, recipe: &Recipe<Rational>, halt: Halt) -> Result<(), Halted> {
        let kinds = self.model.kinds.len();
        if let Recipe::Supplied(weights, bounds) = recipe
            && let [(0, _)] = weights[..]
        {
            self.afforded = Some(bounds.clone());
        }
        // The terms of each level, of each yield, of the constant, and of each level in strict rows.
        let (mut terms, mut parts) = (vec![Vec::new(); 3 * kinds + 1], Vec::new());
        recipe.expand(&self.fractions, |term| match term {
            Term::Constant(part) => terms[2 * kinds].push(part),
            Term::Row(weight, row, form) => {
                let first = if self.node.is_strict(row) {
                    2 * kinds + 1
                } else if form.level == 0 {
                    kinds
                } else {
                    0
                };
                terms[first + row.kind()].push(if form.level > 0 {
                    weight.clone()
                } else {
                    -&weight
                });
                terms[2 * kinds].push(&weight * form.line.base);
                parts.push((row, weight));
            }
        });
        for (index, weight) in recipe.supplied() {
            parts.extend(
                self.model.origins[*index]
                    .1
                    .map(|end| (Row::new(Rule::Constraint, 0, end), weight.clone())),
            );
        }
        let mut sums = terms
            .iter()
            .map(|terms| self.fractions.sum(terms, parts.len(), halt))
            .collect::<Result<Vec<_>, _>>()?;
        let strict = sums.split_off(2 * kinds + 1);
        sums.iter_mut().zip(&strict).for_each(|(level, part)| *level += part);
        sums.push(self.fractions.sum(&strict, parts.len(), halt)?);
        let sense = if sums[2 * kinds + 1].is_zero() { Sense::Weak } else { Sense::Strict };
        if sense == Sense::Weak {
            sums[2 * kinds + 1] = Rational::ONE;
        }
        let (factors, _) = number::over_one_denominator(&sums);
        let (constant, mut entries) = (&factors[2 * kinds] * &self.unit, Vec::new());
        for (at, column) in self.columns.iter().enumerate() {
            halt()?;
            let entry = &factors[column.kind] * &self.levels[at]
                + &factors[kinds + column.kind] * &self.yields[at];
            entries.push(if self.block(at) == Some(0) { entry + &constant } else { entry });
        }
        let scale =
            UBig::try_from(&factors[2 * kinds + 1] * &self.unit).expect("weights are positive");
        self.rows.push((
            Rc::new(WholeRow::over((entries, scale), sense)),
            parts,
            sums.swap_remove(2 * kinds + 1),
        ));
        Ok(())
    }

    /// Each type's total of a number that every column has, at a vertex.
    fn totals(&self, numbers: &[IBig], vertex: &Vertex) -> Vec<Germ> {
        let (mut totals, unit) =
            (vec![Germ::default(); self.model.kinds.len()], Rational::from(self.unit.clone()));
        for ((at, value), (_, slope)) in vertex.limit.iter().zip(&vertex.direction) {
            let (total, number) =
                (&mut totals[self.columns[*at].kind], Rational::from(numbers[*at].clone()) / &unit);
            total.value += value * &number;
            total.slope += slope * number;
        }
        totals
    }
}

impl Program for Mixtures<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        self.rows[index].0.clone()
    }

    fn blocks(&self) -> usize {
        self.model.kinds.len()
    }

    fn block(&self, corner: usize) -> Option<usize> {
        self.columns[corner].piece.map(|_| self.columns[corner].kind)
    }

    /// It looks for no new pair rows, since cuts alone are exact where each type has one piece.
    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted> {
        for index in (0..self.rows.len()).filter(|index| !tight.contains(index)) {
            halt()?;
            if self.rows[index].0.cuts_off(vertex) {
                return Ok(Some(index));
            }
        }
        let (levels, yields) =
            (self.totals(&self.levels, vertex), self.totals(&self.yields, vertex));
        match self.fractions.cover(self.node, [&levels, &yields], self.afforded.as_deref(), halt)? {
            Ok(approach) => self.found = Some((approach, yields)),
            Err(recipe) => return self.add_cut(&recipe, halt).map(|()| Some(self.rows.len() - 1)),
        }
        Ok(None)
    }
}
