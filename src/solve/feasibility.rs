//! Whether any strategy keeps the side constraints.

use std::rc::Rc;

use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::fit::{Supply, fit, fit_exactly};
use crate::lp::{Rows, Status, Tableau, Workspace};
use crate::number::{self, Rational};
use crate::view::{Point, Polytope};

/// A roof, then the side rows that have been violated so far.
struct Sides<'a> {
    polytope: &'a Polytope<'a>,
    added: Vec<usize>,
}

/// With no more ends of constraints than this, a security game is decided in fractions alone.
const FEW_ENDS: usize = 32;

/// Whether the check needs a dense LP, with a column for each corner and a row for each cap.
pub(crate) fn is_dense(game: &Game) -> bool {
    let ends = game.constraints().iter().flat_map(|constraint| [&constraint.min, &constraint.max]);
    !matches!(game, Game::Security(_)) || ends.flatten().count() > FEW_ENDS
}

/// Decides it exactly; if the LP is dense, from the basis that floats find.
pub(crate) fn constraints_can_hold(game: &Game, halt: Halt) -> Result<bool, Halted> {
    let polytope = Polytope::new(game);
    if let Some(budget) = polytope.budget().filter(|_| !is_dense(game)) {
        let supplies: Vec<_> = Supply::all(&polytope).map(|(supply, _)| supply).collect();
        let range = |(floor, cap): (&Rational, &Rational)| {
            [floor, cap].map(|end| [end.clone(), Rational::ZERO])
        };
        let ranges: Vec<_> = budget.floors.iter().zip(&budget.caps).map(range).collect();
        return Ok(fit_exactly(&supplies, &ranges, halt)?.is_ok());
    }
    if polytope.budget().is_some() && fits_with_room(&polytope, halt)? {
        return Ok(true);
    }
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
    Ok(exact::solve(&mut sides, tableau.basis(), status.suspect(), |_| true, halt)?
        .vertex
        .is_some())
}

/// Whether floats find a coverage that keeps the constraints by enough to survive rounding.
fn fits_with_room(polytope: &Polytope, halt: Halt) -> Result<bool, Halted> {
    let budget = polytope.budget().expect("a security game has a budget");
    let narrowed = |(Supply { coefficients, most }, _): (Supply<Rational>, _)| {
        let floats: Vec<f64> = coefficients.iter().map(number::nearest).collect();
        let size = floats.iter().fold(1e-290, |size: f64, entry| size.max(entry.abs()));
        let most = (number::nearest(&most) / size).clamp(-1e9, 1e9) - 1e-8 * floats.len() as f64;
        Supply { coefficients: floats.into_iter().map(|entry| entry / size).collect(), most }
    };
    let supplies: Vec<_> = Supply::all(polytope).map(narrowed).collect();
    let ranges: Vec<_> = budget
        .float_floors
        .iter()
        .zip(&budget.float_caps)
        .map(|(&floor, &cap)| [[floor, 0.0], [cap, 0.0]])
        .collect();
    Ok(fit(&supplies, &ranges, &1.0, halt)?.is_ok_and(|coverage| {
        let entries = coverage.into_iter().map(|[share, _]| share).enumerate().collect();
        polytope.contains(&polytope.rounded(&Point { entries }, 9))
    }))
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
        let broken = |&side: &usize| self.polytope.breaks(side, [&vertex.limit, &vertex.direction]);
        if let Some(added) = self.added.iter().position(broken) {
            return Ok(Some(added + 1));
        }
        let found = (0..self.polytope.sides()).find(broken);
        self.added.extend(found);
        Ok(found.map(|_| self.added.len()))
    }
}
