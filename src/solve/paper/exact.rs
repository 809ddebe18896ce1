//! The exact optimum of the LP that is left once HiGHS has made a model's discrete choices.

use std::rc::Rc;

use super::forms::{RESOLUTION, Row};
use crate::game::{Approach, Germ, Rational, View, number};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::{Basis, Rows, Status, Tableau, Variable, Workspace};

/// How an exact solve ended.
pub(super) struct Settled {
    /// The way to the supremum of the level, with the level along it. None if the rows cannot be
    /// kept, or if the supremum is not wanted.
    pub optimum: Option<(Approach, Germ)>,
    /// The rows that by themselves prove the emptiness or bound the level.
    pub binding: Vec<usize>,
}

/// Maximises the least of the roofs, whose values are at most 1 in size. The first row is a roof.
pub(super) fn maximise(
    view: &View,
    rows: &[(Row, Sense)],
    wanted: impl Fn(&Germ) -> bool,
    halt: Halt,
) -> Result<Settled, Halted> {
    let floats = |(row, sense): &(Row, Sense)| match sense {
        Sense::Roof => row.values(),
        Sense::Weak | Sense::Strict => row.entries.clone(),
    };
    let floats = rows.iter().map(floats).collect();
    let mut program = Listed { view, rows, floats, exact: vec![None; rows.len()] };
    let (basis, suspect) = program.float_basis(halt)?;
    let verdict = exact::solve(&mut program, basis, suspect, wanted, halt)?;
    let optimum = verdict.vertex.map(|Vertex { limit, direction, level }| {
        let moves = direction.iter().any(|(_, change)| !change.is_zero());
        let direction = moves.then(|| view.polytope.displacement(&direction));
        (Approach { limit: view.polytope.strategy(&limit), direction }, level)
    });
    Ok(Settled { optimum, binding: verdict.multipliers.into_iter().map(|(row, _)| row).collect() })
}

struct Listed<'a> {
    view: &'a View<'a>,
    rows: &'a [(Row, Sense)],
    floats: Vec<Vec<f64>>,
    /// Made on first use: floats show most rows to be slack.
    exact: Vec<Option<Rc<[Rational]>>>,
}

impl Listed<'_> {
    /// Where the exact simplex starts. A poor basis costs only time.
    fn float_basis(&self, halt: Halt) -> Result<(Basis, Option<Variable>), Halted> {
        let corners = self.view.polytope.corners();
        let mut rows = Rows::new(corners, 1.0, 1.0);
        for (entries, (_, sense)) in self.floats.iter().zip(self.rows) {
            match sense {
                Sense::Roof => rows.push_roof(entries, 1.0),
                Sense::Weak => rows.push_wall(entries, 1.0, 0.0, 0.0),
                Sense::Strict => rows.push_wall(entries, 1.0, 0.0, RESOLUTION),
            }
        }
        let (mut tableau, mut work) = (Tableau::default(), Workspace::default());
        tableau.reset(&rows);
        for _ in 0..20 + 2 * corners {
            halt()?;
            match tableau.solve(&rows, f64::NEG_INFINITY, 8, &mut work) {
                Status::Unfinished => {}
                Status::Empty(suspect) => return Ok((tableau.basis(), Some(suspect))),
                _ => break,
            }
        }
        Ok((tableau.basis(), None))
    }

    fn entries(&mut self, index: usize) -> Rc<[Rational]> {
        self.exact[index]
            .get_or_insert_with(|| self.rows[index].0.form.exact(self.view).into())
            .clone()
    }
}

impl Program for Listed<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        Rc::new(WholeRow::new(&self.entries(index), self.rows[index].1))
    }

    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted> {
        let near: Vec<_> = vertex.limit.iter().map(|(at, s)| (*at, number::nearest(s))).collect();
        for index in (0..self.rows.len()).filter(|index| !tight.contains(index)) {
            let needed = match self.rows[index].1 {
                Sense::Roof => vertex.level.clone(),
                Sense::Weak => Germ::default(),
                Sense::Strict => Germ { value: Rational::ZERO, slope: Rational::ONE },
            };
            let float: f64 = near.iter().map(|&(at, share)| self.floats[index][at] * share).sum();
            if float > number::nearest(&needed.value) + RESOLUTION {
                continue;
            }
            halt()?;
            let entries = self.entries(index);
            let [value, slope] = [&vertex.limit, &vertex.direction].map(|shares| {
                shares.iter().fold(Rational::ZERO, |sum, (at, share)| sum + &entries[*at] * share)
            });
            if (Germ { value, slope }) < needed {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}
