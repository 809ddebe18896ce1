//! The exact optimum of the LP that is left once HiGHS has made a model's discrete choices.

use std::rc::Rc;

use super::forms::{RESOLUTION, Row};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::{Basis, Rows, Status, Tableau, Variable, Workspace};
use crate::number;
use crate::view::{Approach, Germ, Listed};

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
    view: &Listed,
    rows: &[(Row, Sense)],
    wanted: impl Fn(&Germ) -> bool,
    halt: Halt,
) -> Result<Settled, Halted> {
    let floats = |(row, sense): &(Row, Sense)| match sense {
        Sense::Roof => row.values(),
        Sense::Weak | Sense::Strict => row.entries.clone(),
    };
    let floats = rows.iter().map(floats).collect();
    let mut program = Given { view, rows, floats, exact: vec![None; rows.len()] };
    let (basis, suspect) = program.float_basis(halt)?;
    let verdict = exact::solve(&mut program, basis, suspect, wanted, halt)?;
    let optimum = verdict.vertex.map(|Vertex { limit, direction, level }| {
        (view.polytope.approach(&limit, &direction), level)
    });
    Ok(Settled { optimum, binding: verdict.multipliers.into_iter().map(|(row, _)| row).collect() })
}

struct Given<'a> {
    view: &'a Listed<'a>,
    rows: &'a [(Row, Sense)],
    floats: Vec<Vec<f64>>,
    /// Made on first use: floats show most rows to be slack.
    exact: Vec<Option<Rc<WholeRow>>>,
}

impl Given<'_> {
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
}

impl Program for Given<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        let (row, sense) = &self.rows[index];
        let whole = || Rc::new(WholeRow::new(&row.form.exact(self.view), *sense));
        self.exact[index].get_or_insert_with(whole).clone()
    }

    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted> {
        let near: Vec<_> = vertex.limit.iter().map(|(at, s)| (*at, number::nearest(s))).collect();
        let level = number::nearest(&vertex.level.value);
        for index in (0..self.rows.len()).filter(|index| !tight.contains(index)) {
            let needed = if self.rows[index].1 == Sense::Roof { level } else { 0.0 };
            let float: f64 = near.iter().map(|&(at, share)| self.floats[index][at] * share).sum();
            if float > needed + RESOLUTION {
                continue;
            }
            halt()?;
            if self.row(index).cuts_off(vertex) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}
