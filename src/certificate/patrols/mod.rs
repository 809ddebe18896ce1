//! The upper bound for kinds of resource: a case analysis that leaves no room for a better lottery.
//!
//! Suppose that a lottery earns more than the bound allows. Each attacker has an anchor under it, and
//! at each split it belongs to one child. So it keeps every row that is in force at some leaf. A leaf
//! adds rows up to something that is affine in the lottery, and [shows](covering) that the sum is too
//! low at every deployment.

mod case;
mod ceilings;
mod covering;

use std::collections::HashMap;
use std::io::Read;

use super::format::{Upper, row, tag};
use super::model::{Affine, Model};
use super::reader::{MAX_NESTING, Reader, malformed};
use super::slots::Paths;
use super::{invalid, refuted};
use crate::error::InputError;
use crate::game::Security;
use crate::number::Rational;
use case::{Case, Groups, Step};
use ceilings::Ceilings;
use covering::Covering;

struct Checker<'a, R> {
    groups: Groups<'a>,
    covering: Covering<'a>,
    ceilings: Ceilings,
    upper: Option<&'a Upper>,
    reader: &'a mut Reader<R>,
    holes: Paths<Step>,
    leaves: u64,
}

/// Rows added up. None is negative, so the sum is not, and it is above 0 if it `is_strict`.
#[derive(Default)]
struct Sum {
    total: Affine,
    is_strict: bool,
    /// The weight on the payoffs of each group's equilibria.
    paying: HashMap<usize, Rational>,
}

/// What the rows of a sum may assume.
enum Premise<'a> {
    Case(&'a Case<'a>),
    /// Every action pays this attacker less than this level.
    Below(usize, &'a Rational),
}

/// Checks the records after the header, and returns the number of leaves.
pub(super) fn check(
    model: &Model,
    game: &Security,
    upper: Option<&Upper>,
    reader: &mut Reader<impl Read>,
) -> Result<u64, InputError> {
    let groups = Groups { model, game };
    let (covering, ceilings) = (Covering::new(game), Ceilings::new(groups));
    let holes = Paths::default();
    let mut checker = Checker { groups, covering, ceilings, upper, reader, holes, leaves: 0 };
    checker.records().map_err(|error| error.at(checker.reader.place()))?;
    checker.holes.expect_none().map(|()| checker.leaves)
}

impl<R: Read> Checker<'_, R> {
    fn records(&mut self) -> Result<(), InputError> {
        let mut has_root = false;
        loop {
            match self.reader.byte()? {
                tag::LEVEL if !has_root => self.level()?,
                tag::ANCHOR if !has_root => {
                    self.reader.index(1, "the root")?;
                    has_root = true;
                    self.hole(&[])?;
                }
                tag::SUBTREE => {
                    let mut path = self.holes.close(self.reader.number()?)?;
                    self.node(&mut path, 0)?;
                }
                tag::END if has_root => return self.reader.expect_end(),
                other => return Err(malformed(format!("{other} is not the tag of a record here"))),
            }
        }
    }

    /// Some action pays an attacker at least a level, whatever the lottery.
    fn level(&mut self) -> Result<(), InputError> {
        if !self.groups.are_single() {
            return Err(invalid("attackers who affect each other have no levels"));
        }
        let attacker = self.reader.index(self.groups.len(), "an attacker")?;
        let is_negative = self.reader.index(2, "a sign")? == 1;
        let level = self.reader.fraction().map(|size| if is_negative { -size } else { size })?;
        let sum = self.sum(&Premise::Below(attacker, &level))?;
        self.leaves += self.covering.check(sum.total, false, sum.is_strict, self.reader)?;
        self.ceilings.raise(self.groups, attacker, &level);
        Ok(())
    }

    fn hole(&mut self, path: &[Step]) -> Result<(), InputError> {
        self.holes.open(self.reader.number()?, path)
    }

    fn node(&mut self, path: &mut Vec<Step>, nesting: usize) -> Result<(), InputError> {
        let (kind, case) = (self.reader.byte()?, Case::new(self.groups, path));
        let children = match kind {
            tag::HOLE => return self.hole(path),
            tag::CEILING | tag::BOUND | tag::EMPTY => return self.leaf(kind, &case),
            _ if nesting == MAX_NESTING => return Err(malformed("the tree is nested too deeply")),
            tag::BY_ANCHOR => {
                let attacker = self.reader.index(self.groups.model.actions.len(), "an attacker")?;
                let action = self.reader.index(self.groups.model.actions[attacker], "an action")?;
                case.by_anchor(attacker, action)?
            }
            tag::BY_SPOILER => {
                let group = self.reader.index(self.groups.len(), "a group")?;
                case.by_spoiler(
                    group,
                    self.reader.index(self.groups.profiles(group), "a profile")?,
                )?
            }
            other => return Err(malformed(format!("{other} is not the tag of a node"))),
        };
        drop(case);
        for step in children {
            path.push(step);
            self.node(path, nesting + 1)?;
            path.pop();
        }
        Ok(())
    }

    fn leaf(&mut self, kind: u8, case: &Case) -> Result<(), InputError> {
        let mut sum =
            if kind == tag::CEILING { Sum::default() } else { self.sum(&Premise::Case(case))? };
        // A group yields no more than any of its equilibria pays, nor than its ceiling. A bound has the
        // yields less the cost, and less the claim, in its sum once.
        let share = Rational::from(u8::from(kind != tag::EMPTY));
        if sum.paying.values().any(|weight| *weight > share) {
            return Err(invalid("a leaf puts too much weight on what a group pays"));
        }
        if kind != tag::EMPTY {
            let Some(ceilings) = self.ceilings.of(self.groups, case) else {
                self.leaves += 1;
                let message = "some attacker has no anchor left, and that takes a ceiling to say";
                return if kind == tag::CEILING { Ok(()) } else { Err(invalid(message)) };
            };
            let upper = self
                .upper
                .ok_or_else(|| invalid("a payoff cannot show that there is no equilibrium"))?;
            for (group, ceiling) in ceilings.into_iter().enumerate() {
                sum.total.constant +=
                    (&share - sum.paying.remove(&group).unwrap_or_default()) * ceiling;
            }
            sum.total.constant -= &upper.value.0;
            sum.is_strict |= !upper.strict;
        }
        self.leaves += match kind {
            tag::CEILING => refuted(&sum.total.constant, sum.is_strict).map(|()| 1)?,
            _ => self.covering.check(sum.total, kind == tag::BOUND, sum.is_strict, self.reader)?,
        };
        Ok(())
    }

    fn sum(&mut self, premise: &Premise) -> Result<Sum, InputError> {
        let mut sum = Sum::default();
        while let code @ row::FLOOR.. = self.reader.byte()? {
            let mut group = None;
            let found = self.row(code, premise, &mut group)?;
            let row =
                found.ok_or_else(|| invalid(format!("a row with code {code} is not in force")))?;
            let weight = self.reader.fraction()?;
            sum.total.add(&weight, &row);
            if sum.total.terms.len() > 4 * self.groups.model.entries {
                sum.total.gather();
            }
            sum.is_strict |= matches!(code, row::GAINS | row::BELOW) && !weight.is_zero();
            group.inspect(|&group| *sum.paying.entry(group).or_default() += weight);
        }
        Ok(sum)
    }

    /// Reads a row, which is none unless it is in force. For a payoff, it sets the `paying` group.
    fn row(
        &mut self,
        code: u8,
        premise: &Premise,
        paying: &mut Option<usize>,
    ) -> Result<Option<Affine>, InputError> {
        let (groups, reader) = (self.groups, &mut *self.reader);
        let model = groups.model;
        Ok(match (code, premise) {
            (row::FLOOR | row::CAP, _) => {
                let target = reader.index(model.entries, "a target")?;
                let own = &groups.game.targets()[target];
                let (constant, slope) = match code {
                    row::FLOOR => (-&own.min_coverage, Rational::ONE),
                    _ => (own.max_coverage.clone(), Rational::NEG_ONE),
                };
                Some(Affine { constant, terms: vec![(target, slope)] })
            }
            (row::CONSTRAINT, _) => model.constraint(reader.index(usize::MAX, "a constraint")?),
            (row::BELOW, &Premise::Below(attacker, level)) => {
                let action = reader.index(model.actions[attacker], "an action")?;
                let mut row = Affine { constant: level.clone(), terms: Vec::new() };
                row.add(&Rational::NEG_ONE, &groups.low(action, attacker, action));
                Some(row)
            }
            (row::PAYS, Premise::Case(case)) => {
                let group = *paying.insert(reader.index(groups.len(), "a group")?);
                case.pays(group, reader.index(groups.profiles(group), "a profile")?)
            }
            (row::TOPS | row::STAYS | row::GAINS, Premise::Case(case)) => {
                let attacker = reader.index(model.actions.len(), "an attacker")?;
                let deviation = (attacker, reader.index(model.actions[attacker], "an action")?);
                let mut profile =
                    || reader.index(groups.profiles(groups.of(attacker)), "a profile");
                match code {
                    row::TOPS => case.tops(deviation),
                    row::STAYS => case.stays(profile()?, deviation),
                    _ => case.gains(profile()?, deviation),
                }
            }
            _ => None,
        })
    }
}
