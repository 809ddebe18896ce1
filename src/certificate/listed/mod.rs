//! The upper bound, by profiles: a case analysis that leaves no room for a strategy that would refute it.
//!
//! Suppose that a strategy earns more than the bound allows. It has a first equilibrium in the
//! order of the anchors (under optimism, the first that pays that much), and at each branching it
//! belongs to one child. So it keeps every row that is in force at some leaf. Each leaf shows that
//! no strategy does.

mod pool;
mod potential;
mod rows;
mod step;
mod sums;

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::rc::Rc;

use super::format::{Upper, tag};
use super::invalid;
use super::model::Model;
use super::reader::{MAX_NESTING, Reader, malformed};
use super::slots::Paths;
use crate::error::InputError;
use crate::number::Rational;
use pool::Pools;
use rows::{Premise, Row};
use step::{Deviation, Step};
use sums::Sums;

struct Checker<'a, R> {
    model: &'a Model<'a>,
    sums: Sums<'a>,
    reader: &'a mut Reader<R>,
    has_shortcuts: bool,
    /// Each anchor's place in their order.
    ranks: HashMap<usize, usize>,
    holes: Paths<Step>,
    /// Each (profile, follower, listed actions) found to account for the follower's other actions.
    complete: HashSet<(usize, usize, Vec<usize>)>,
    pools: Pools<'a>,
    leaves: u64,
}

/// Checks the records after the header, and returns the number of leaves.
pub(super) fn check(
    model: &Model,
    upper: Option<&Upper>,
    has_shortcuts: bool,
    reader: &mut Reader<impl Read>,
) -> Result<u64, InputError> {
    let checked = reader.byte().and_then(|first| match first {
        tag::POTENTIAL if has_shortcuts => {
            let team = potential::team(model, reader)?;
            let model = Model::new(&team, model.pessimistic, Rational::ZERO);
            let next = reader.byte()?;
            Checker::new(&model, upper, has_shortcuts, reader).records(next)
        }
        tag::OPPOSED if has_shortcuts => {
            potential::opposed(model, reader)?;
            let kind = reader.byte()?;
            Checker::new(model, upper, has_shortcuts, reader).leaf(kind, Premise::Opposed)?;
            reader.index(1, "the tag of the end")?;
            reader.expect_end().map(|()| 1)
        }
        _ => Checker::new(model, upper, has_shortcuts, reader).records(first),
    });
    checked.map_err(|error| error.at(reader.place()))
}

impl<'a, R: Read> Checker<'a, R> {
    fn new(
        model: &'a Model<'a>,
        upper: Option<&'a Upper>,
        has_shortcuts: bool,
        reader: &'a mut Reader<R>,
    ) -> Self {
        let (ranks, holes, complete, pools, leaves) = Default::default();
        let sums = Sums::new(model, upper);
        Self { model, sums, reader, has_shortcuts, ranks, holes, complete, pools, leaves }
    }

    /// Checks the records from one whose tag has been read, and then the profiles that are no anchors.
    fn records(mut self, mut kind: u8) -> Result<u64, InputError> {
        while kind != tag::END {
            self.record(kind)?;
            kind = self.reader.byte()?;
        }
        self.reader.expect_end()?;
        self.holes.expect_none()?;
        let mut others = (0..self.model.profiles()).filter(|at| !self.ranks.contains_key(at));
        match others.find(|&profile| self.ceiling(profile).is_err()) {
            Some(at) => {
                Err(invalid(format!("profile {at} may beat the bound, and is not an anchor")))
            }
            None => Ok(self.leaves),
        }
    }

    fn record(&mut self, kind: u8) -> Result<(), InputError> {
        match kind {
            tag::SUMMITS if self.ranks.is_empty() && !self.sums.summits => self.use_summits(),
            tag::POOL if self.has_shortcuts => self.pools.read(self.model, self.reader),
            tag::ANCHOR => {
                let profile = self.reader.index(self.model.profiles(), "a profile")?;
                if self.ranks.insert(profile, self.ranks.len()).is_some() {
                    return Err(invalid(format!("profile {profile} is an anchor twice")));
                }
                self.hole(&[Step::anchor(profile)])
            }
            tag::SUBTREE => {
                let mut path = self.holes.close(self.reader.number()?)?;
                self.node(&mut path, 0)
            }
            other => Err(malformed(format!("{other} is not the tag of a record"))),
        }
    }

    /// Followers with one payoff are at an equilibrium where it is highest. Under pessimism any
    /// equilibrium may serve as the anchor, so that one can.
    fn use_summits(&mut self) -> Result<(), InputError> {
        let model = self.model;
        let agree = |profile| {
            (1..model.actions.len()).all(|other| match &model.table {
                Some(table) => table.agree([0, other], profile),
                None => model.payoff(0, profile) == model.payoff(other, profile),
            })
        };
        if !model.pessimistic || model.has_intervals || !(0..model.profiles()).all(agree) {
            return Err(invalid("summits need pessimism, and followers with one payoff"));
        }
        self.sums.summits = true;
        Ok(())
    }

    fn hole(&mut self, path: &[Step]) -> Result<(), InputError> {
        self.holes.open(self.reader.number()?, path)
    }

    fn node(&mut self, path: &mut Vec<Step>, nesting: usize) -> Result<(), InputError> {
        match self.reader.byte()? {
            tag::HOLE => self.hole(path),
            tag::BRANCH | tag::BRANCH_BY_BEST if nesting == MAX_NESTING => {
                Err(malformed("the tree is nested too deeply"))
            }
            tag::BRANCH => self.branch(path, nesting + 1, false),
            tag::BRANCH_BY_BEST => self.branch(path, nesting + 1, true),
            tag::CEILING => self.ceiling(path[0].profile()),
            tag::POOLED if self.has_shortcuts => {
                self.leaves += 1;
                self.pools.leaf((self.model, self.sums.upper()?), path[0].profile(), self.reader)
            }
            kind => self.leaf(kind, Premise::Path(path, self.sums.summits)),
        }
    }

    fn branch(
        &mut self,
        path: &mut Vec<Step>,
        nesting: usize,
        by_best: bool,
    ) -> Result<(), InputError> {
        if !self.model.pessimistic {
            return Err(invalid(
                "under optimism only the anchor's payoff counts, so nothing branches",
            ));
        }
        let profile = self.reader.index(self.model.profiles(), "a profile")?;
        let count = self.reader.index(self.model.actions.iter().sum(), "a count of deviations")?;
        let listed = (0..count)
            .map(|_| self.reader.number().and_then(|number| step::deviation(self.model, number)));
        let listed = listed.collect::<Result<Vec<_>, _>>()?;
        for follower in 0..self.model.actions.len() {
            self.require_complete(path, profile, follower, &listed)?;
        }
        // Where an earlier anchor is an equilibrium, this anchor is not the first.
        let earlier =
            self.ranks.get(&profile).is_some_and(|rank| *rank < self.ranks[&path[0].profile()]);
        let branching = Rc::new((profile, listed));
        for child in 0..count + usize::from(self.sums.summits || !earlier) {
            path.push(Step { branching: branching.clone(), child, by_best });
            self.node(path, nesting)?;
            path.pop();
        }
        Ok(())
    }

    /// Checks that the follower always has a best response among its own and its listed actions.
    fn require_complete(
        &mut self,
        path: &[Step],
        profile: usize,
        follower: usize,
        listed: &[Deviation],
    ) -> Result<(), InputError> {
        let model = self.model;
        let mut covered: Vec<usize> =
            listed.iter().filter(|d| d.0 == follower).map(|d| d.1).collect();
        covered.push(model.action(profile, follower));
        covered.sort_unstable();
        let key = (profile, follower, covered.clone());
        if self.complete.contains(&key) {
            return Ok(());
        }
        let here = |action| model.deviate(profile, follower, action);
        let at_most = |low, high| model.never_above(follower, low, high);
        // A follower without tolerance gets its best payoff in an equilibrium on the path. If a
        // covered action pays that much here, it is as good as any that pays no more than there.
        let equilibria = path.iter().filter(|step| {
            step.is_equilibrium() && model.tolerance.is_zero() && !model.has_intervals
        });
        let matched = |&there: &usize| {
            let action = model.action(there, follower);
            covered.contains(&action) && at_most(there, here(action))
        };
        let matched: Vec<usize> = equilibria.map(Step::profile).filter(matched).collect();
        let mut on_any_path = true;
        for action in
            (0..model.actions[follower]).filter(|action| covered.binary_search(action).is_err())
        {
            if matched
                .iter()
                .any(|&there| at_most(here(action), model.deviate(there, follower, action)))
            {
                on_any_path = false;
            } else if !covered.iter().any(|&other| at_most(here(action), here(other))) {
                return Err(invalid(format!(
                    "a branching on profile {profile} leaves out action {action} of follower {follower}"
                )));
            }
        }
        self.complete.extend(on_any_path.then_some(key));
        Ok(())
    }

    fn ceiling(&self, anchor: usize) -> Result<(), InputError> {
        self.sums.check_doubles(&[(Row::Pays(anchor), 1.0)])
    }

    fn leaf(&mut self, kind: u8, premise: Premise) -> Result<(), InputError> {
        self.leaves += 1;
        let (model, sums, reader) = (self.model, &self.sums, &mut *self.reader);
        match kind {
            tag::FLOATS => sums.check_doubles(&premise.read(model, reader, Reader::weight)?),
            tag::FRACTIONS => {
                sums.check(premise.read(model, reader, Reader::fraction)?.into_iter())
            }
            other => Err(malformed(format!("{other} is not the tag of a node"))),
        }
    }
}
