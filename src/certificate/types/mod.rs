//! The upper bound in a game of types: a case analysis on each type's anchor.
//!
//! Suppose that a strategy earns more than the bound allows. It belongs to the first case, and at
//! each branching to one child. No step between takes it out of its case, and each leaf shows that
//! its case holds no such strategy.

mod case;
mod cells;
mod guard;
mod levels;
mod line;
mod shelf;
mod sum;
mod tightening;
mod vertex;

use std::io::Read;

use super::format::{Upper, space, tag};
use super::invalid;
use super::model::{Model, Side};
use super::reader::{MAX_NESTING, Reader, malformed};
use crate::error::InputError;
use crate::game::Game;
use crate::number::Rational;
use case::{Case, Cast};
use shelf::Shelf;
use sum::Sum;

struct Checker<'a, R> {
    cast: Cast<'a>,
    upper: &'a Upper,
    reader: &'a mut Reader<R>,
    shelf: Shelf,
    leaves: u64,
}

/// Checks the records after the header, and returns the number of leaves.
pub(super) fn check(
    model: &Model,
    upper: Option<&Upper>,
    reader: &mut Reader<impl Read>,
) -> Result<u64, InputError> {
    let upper = upper.ok_or_else(|| invalid("types always have an equilibrium"))?;
    let mut checker =
        Checker { cast: Cast::new(model), upper, reader, shelf: Shelf::default(), leaves: 0 };
    checker.records().map_err(|error| error.at(checker.reader.place()))?;
    checker.shelf.expect_none().map(|()| checker.leaves)
}

impl<R: Read> Checker<'_, R> {
    fn records(&mut self) -> Result<(), InputError> {
        let (types, mut has_root) = (self.cast.model.actions.len(), false);
        loop {
            match self.reader.byte()? {
                tag::END if has_root => return self.reader.expect_end(),
                tag::END => return self.reader.expect_end().and_then(|()| self.ceiling()),
                tag::TWINS if !has_root => {
                    let (first, twin) =
                        (self.reader.index(types, "a type")?, self.reader.index(types, "a type")?);
                    self.cast.merge(first, twin)?;
                }
                tag::ANCHOR if !has_root => {
                    let has_levels = self.reader.index(2, "a space")? == space::LEVELS;
                    if has_levels && !matches!(self.cast.model.game, Game::Security(_)) {
                        return Err(invalid("only a security game has a space of levels"));
                    }
                    self.cast.seat();
                    self.hole(Case::whole(&self.cast, has_levels))?;
                    has_root = true;
                }
                tag::SUBTREE => {
                    let case = self.shelf.take(self.reader.number()?)?;
                    self.node(case, 0)?;
                }
                other => return Err(malformed(format!("{other} is not the tag of a record here"))),
            }
        }
    }

    fn hole(&mut self, case: Case) -> Result<(), InputError> {
        self.shelf.put(self.reader.number()?, case)
    }

    /// Checks the steps of a node, and the branching or the leaf that ends it.
    fn node(&mut self, mut case: Case, nesting: usize) -> Result<(), InputError> {
        let children = loop {
            match (self.reader.byte()?, case.cell.is_some()) {
                (tag::HOLE, _) => return self.hole(case),
                (tag::CEILING, _) => return self.ceiling(),
                (tag::FLOATS, _) => return self.leaf(&case, Reader::double),
                (tag::FRACTIONS, _) => return self.leaf(&case, Reader::fraction),
                (tag::NARROW, is_cell) => {
                    let sum =
                        Sum::read(self.reader, &self.cast, &case, self.upper, Reader::double)?;
                    let narrow = if is_cell { cells::narrow } else { levels::narrow };
                    if !case.is_void() {
                        narrow(&self.cast, &mut case, sum);
                    }
                }
                (tag::TIGHTEN, false) => self.tighten(&mut case)?,
                (tag::BEATEN, true) => self.beaten(&mut case)?,
                (tag::SURE, true) => self.sure(&mut case)?,
                (tag::BY_ANCHOR, _) => break self.by_anchor(case)?,
                (tag::BY_SPOILER, _) => break self.by_spoiler(case)?,
                (tag @ (tag::BY_LEVEL | tag::BY_YIELD), false) => {
                    break self.by_size(case, tag == tag::BY_YIELD)?;
                }
                (tag::SAFE_OR_OUT, false) => {
                    self.leaves += 1;
                    return guard::check(&self.cast, self.upper, self.reader);
                }
                (tag::BY_EDGE, true) => break self.by_edge(case)?,
                (other, _) => {
                    return Err(malformed(format!("{other} is not the tag of a node here")));
                }
            }
        };
        if nesting == MAX_NESTING {
            return Err(malformed("the tree is nested too deeply"));
        }
        children.into_iter().try_for_each(|child| self.node(child, nesting + 1))
    }

    fn count(&mut self) -> Result<usize, InputError> {
        self.reader.index(self.cast.model.actions.iter().sum::<usize>() + 1, "a count")
    }

    fn by_anchor(&mut self, case: Case) -> Result<[Case; 2], InputError> {
        let (kind, count) = (self.cast.read_kind(self.reader)?, self.count()?);
        let mut is_listed = vec![false; self.cast.actions(kind)];
        for _ in 0..count {
            is_listed[self.cast.read_action(self.reader, kind)?] = true;
        }
        let (mut among, mut apart) = (case.clone(), case);
        among.domain(kind).pieces.retain(|piece| is_listed[piece.action]);
        apart.narrow(kind, |piece| (!is_listed[piece.action]).then(|| piece.clone()));
        Ok([among, apart])
    }

    fn by_spoiler(&mut self, case: Case) -> Result<[Case; 2], InputError> {
        if !self.cast.model.pessimistic {
            return Err(invalid("under optimism no reply is a spoiler"));
        }
        let kind = self.cast.read_kind(self.reader)?;
        let action = self.cast.read_action(self.reader, kind)?;
        let (mut out, mut kept) = (case.clone(), case);
        out.put_out(kind, action);
        kept.domain(kind).marks[action].is_kept = true;
        Ok([out, kept])
    }

    /// Splits by a type's level, or by its yield.
    fn by_size(&mut self, case: Case, is_of_yield: bool) -> Result<[Case; 2], InputError> {
        let kind = self.cast.read_kind(self.reader)?;
        let (starts_above, size) =
            (self.reader.index(2, "an order")? == 1, self.reader.signed_double()?);
        Ok([(case.clone(), starts_above), (case, !starts_above)].map(|(mut child, is_above)| {
            if is_of_yield {
                child.domain(kind).yields[usize::from(!is_above)] = Some(size.clone());
            } else {
                levels::bound(&self.cast, &mut child, kind, |reply| &reply.level, is_above, &size);
            }
            child
        }))
    }

    fn by_edge(&mut self, case: Case) -> Result<[Case; 2], InputError> {
        let vertices = self.cast.model.corners();
        let [first, second] =
            [self.reader.index(vertices, "a vertex")?, self.reader.index(vertices, "a vertex")?];
        Ok(cells::halve(case, first, second))
    }

    fn tighten(&mut self, case: &mut Case) -> Result<(), InputError> {
        let mut raised = Vec::new();
        for _ in 0..self.count()? {
            raised.push((self.cast.read_kind(self.reader)?, self.reader.signed_double()?));
        }
        if case.is_void() {
            Ok(())
        } else {
            tightening::tighten(&self.cast, case, &self.upper.value.0, &raised)
        }
    }

    fn beaten(&mut self, case: &mut Case) -> Result<(), InputError> {
        for _ in 0..self.count()? {
            let kind = self.cast.read_kind(self.reader)?;
            let [action, rival] = [
                self.cast.read_action(self.reader, kind)?,
                self.cast.read_action(self.reader, kind)?,
            ];
            cells::beat(&self.cast, case, kind, action, rival)?;
        }
        Ok(())
    }

    fn sure(&mut self, case: &mut Case) -> Result<(), InputError> {
        for _ in 0..self.count()? {
            let kind = self.cast.read_kind(self.reader)?;
            cells::keep(&self.cast, case, kind, self.cast.read_action(self.reader, kind)?)?;
        }
        Ok(())
    }

    /// No type yields more than the most that any of its actions can pay the leader.
    fn ceiling(&self) -> Result<(), InputError> {
        let (model, weights) = (self.cast.model, self.cast.model.weights());
        let most = |kind: usize| {
            (0..model.actions[kind])
                .map(|action| model.maximum(model.reply(kind, action, Side::Leader)))
                .max()
        };
        let sum = weights.iter().enumerate().fold(-&self.upper.value.0, |sum, (kind, &weight)| {
            sum + most(kind).unwrap_or_default() * weight
        });
        super::refuted(&sum, !self.upper.strict)
    }

    fn leaf(
        &mut self,
        case: &Case,
        read_weight: fn(&mut Reader<R>) -> Result<Rational, InputError>,
    ) -> Result<(), InputError> {
        let sum = Sum::read(self.reader, &self.cast, case, self.upper, read_weight)?;
        self.leaves += 1;
        if case.is_void() {
            return Ok(());
        }
        let (is_strict, maximum) =
            (sum.is_strict, if case.cell.is_some() { cells::maximum } else { levels::maximum });
        super::refuted(&maximum(&self.cast, case, sum), is_strict)
    }
}
