//! Whether any strategy keeps the side constraints.

use std::rc::Rc;

use super::settle::breaks;
use crate::game::{Game, Polytope, Rational};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::{Rows, Status, Tableau, Workspace};

/// A roof, then the side rows that have been violated so far.
struct Sides<'a> {
    polytope: &'a Polytope<'a>,
    added: Vec<usize>,
}

/// Decides it exactly, from the basis that floats find.
pub(crate) fn constraints_can_hold(game: &Game, halt: Halt) -> Result<bool, Halted> {
    let polytope = Polytope::new(game);
    let corners = polytope.corners();
    let mut sides = Sides { polytope: &polytope, added: Vec::new() };
    let (mut rows, mut row) = (Rows::new(corners, 0.0, 1.0), vec![0.0; corners]);
    let (mut tableau, mut work, mut point) =
        (Tableau::default(), Workspace::default(), Default::default());
    rows.push_roof(&roof(corners).map(|entry| entry as f64).collect::<Vec<_>>(), corners as f64);
    tableau.reset(&rows);
    let mut patience = 20 * corners + 100;
    let status = loop {
        halt()?;
        let status = tableau.solve(&rows, f64::NEG_INFINITY, 1, &mut work);
        if status == Status::Unfinished && patience > 0 {
            patience -= 1;
            continue;
        }
        let mixture: Vec<_> = tableau.mixture(&rows).collect();
        polytope.locate(&mixture, &mut point);
        let violated = |side: &usize| {
            polytope.side_slack(*side, &mixture, &point) < -1e-12 && !sides.added.contains(side)
        };
        let Some(side) = (0..polytope.sides()).find(violated).filter(|_| status == Status::Optimal)
        else {
            break status;
        };
        let size = polytope.side_row(side, &mut row);
        rows.push_wall(&row, size, 0.0, 0.0);
        sides.added.push(side);
    };
    if polytope.contains(&polytope.rounded(&point, 9)) {
        return Ok(true);
    }
    let suspect = if let Status::Empty(variable) = status { Some(variable) } else { None };
    Ok(exact::solve(&mut sides, tableau.basis(), suspect, |_| true, halt)?.vertex.is_some())
}

/// Any objective will do. One without ties keeps the simplex from stalling, and this one prefers
/// the last corner, which in a security game leaves the resources idle.
fn roof(corners: usize) -> impl Iterator<Item = usize> {
    0..corners
}

impl Program for Sides<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        Rc::new(match index.checked_sub(1) {
            None => WholeRow::new(
                &roof(self.polytope.corners()).map(Rational::from).collect::<Vec<_>>(),
                Sense::Roof,
            ),
            Some(added) => {
                WholeRow::new(&self.polytope.exact_side_row(self.added[added]), Sense::Weak)
            }
        })
    }

    fn violated(&mut self, vertex: &Vertex, _: &[usize], _: Halt) -> Result<Option<usize>, Halted> {
        let broken = |&side: &usize| breaks(self.polytope, side, vertex);
        if let Some(added) = self.added.iter().position(broken) {
            return Ok(Some(added + 1));
        }
        let found = (0..self.polytope.sides()).find(broken);
        self.added.extend(found);
        Ok(found.map(|_| self.added.len()))
    }
}
