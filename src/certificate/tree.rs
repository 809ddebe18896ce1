//! The upper bound: a case analysis that leaves no room for a strategy that would refute it.
//!
//! Suppose that a strategy earns more than the bound allows. It has a first equilibrium in the
//! order of the anchors (under optimism, the first that pays that much), and at each branching it
//! belongs to one child. So it keeps every row that is in force at some leaf. Each leaf shows that
//! no strategy does.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::rc::Rc;

use super::format::{self, Upper, tag};
use super::invalid;
use super::model::{Affine, Model};
use super::reader::{Reader, malformed};
use crate::game::{InputError, Rational};

/// The most branchings above a node within one record.
const MAX_NESTING: usize = 200;

/// The most steps, all paths together, that may lead to holes that are not yet filled.
const MAX_PENDING_STEPS: usize = 1 << 25;

/// A follower, and the action that it turns to.
type Deviation = (usize, usize);

/// A child of a branching, or an anchor, which is like a branching with only its last child.
#[derive(Clone)]
struct Step {
    /// The profile and its listed deviations.
    branching: Rc<(usize, Vec<Deviation>)>,
    /// The deviation at this place gains; if there is none, the profile is an equilibrium.
    child: usize,
    /// Whether that deviation is its follower's best. Otherwise those before it do not gain.
    by_best: bool,
}

impl Step {
    fn profile(&self) -> usize {
        self.branching.0
    }

    fn gaining(&self) -> Option<Deviation> {
        self.branching.1.get(self.child).copied()
    }

    fn is_equilibrium(&self) -> bool {
        self.gaining().is_none()
    }

    /// The profile from which this step says that a deviation does not gain, if it says so.
    fn stays_at(&self, model: &Model, deviation: Deviation) -> Option<usize> {
        match self.gaining() {
            None => Some(self.profile()),
            Some((follower, best)) if self.by_best => {
                (deviation.0 == follower).then(|| model.deviate(self.profile(), follower, best))
            }
            Some(_) => self.branching.1[..self.child].contains(&deviation).then(|| self.profile()),
        }
    }
}

struct Checker<'a, R> {
    model: &'a Model<'a>,
    upper: Option<&'a Upper>,
    reader: &'a mut Reader<R>,
    /// Each anchor's place in their order.
    ranks: HashMap<usize, usize>,
    holes: HashMap<u64, Vec<Step>>,
    pending_steps: usize,
    /// Each (profile, follower, listed actions) found to account for the follower's other actions.
    complete: HashSet<(usize, usize, Vec<usize>)>,
    /// Whether the anchor of a strategy is the profile that pays the followers most.
    summits: bool,
    leaves: u64,
}

/// Checks the records after the header, and returns the number of leaves.
pub(super) fn check(
    model: &Model,
    upper: Option<&Upper>,
    reader: &mut Reader<impl Read>,
) -> Result<u64, InputError> {
    let (ranks, holes, complete) = Default::default();
    let mut checker = Checker {
        model,
        upper,
        reader,
        ranks,
        holes,
        pending_steps: 0,
        complete,
        summits: false,
        leaves: 0,
    };
    checker.records().map_err(|error| error.at(checker.reader.place()))?;
    if let Some(slot) = checker.holes.keys().min() {
        return Err(invalid(format!("subtree {slot} is missing")));
    }
    for profile in (0..model.profiles()).filter(|profile| !checker.ranks.contains_key(profile)) {
        let missing =
            |_| invalid(format!("profile {profile} may beat the bound, and is not an anchor"));
        checker.ceiling(profile).map_err(missing)?;
    }
    Ok(checker.leaves)
}

impl<R: Read> Checker<'_, R> {
    fn records(&mut self) -> Result<(), InputError> {
        loop {
            match self.reader.byte()? {
                tag::END => return self.reader.expect_end(),
                tag::SUMMITS if self.ranks.is_empty() && !self.summits => self.use_summits()?,
                tag::ANCHOR => {
                    let profile = self.reader.index(self.model.profiles(), "a profile")?;
                    if self.ranks.insert(profile, self.ranks.len()).is_some() {
                        return Err(invalid(format!("profile {profile} is an anchor twice")));
                    }
                    self.hole(&[Step {
                        branching: Rc::new((profile, Vec::new())),
                        child: 0,
                        by_best: false,
                    }])?;
                }
                tag::SUBTREE => {
                    let slot = self.reader.number()?;
                    let mut path = self
                        .holes
                        .remove(&slot)
                        .ok_or_else(|| invalid(format!("there is no hole {slot}")))?;
                    self.pending_steps -= path.len();
                    self.node(&mut path, 0)?;
                }
                other => return Err(malformed(format!("{other} is not the tag of a record"))),
            }
        }
    }

    /// Followers with one payoff are at an equilibrium where it is highest. Under pessimism any
    /// equilibrium may serve as the anchor, so that one can.
    fn use_summits(&mut self) -> Result<(), InputError> {
        let model = self.model;
        let agree = |profile| {
            (1..model.actions.len())
                .all(|other| model.payoff(0, profile) == model.payoff(other, profile))
        };
        self.summits = model.pessimistic && (0..model.profiles()).all(agree);
        if self.summits {
            Ok(())
        } else {
            Err(invalid("summits need pessimism, and followers with one payoff"))
        }
    }

    fn hole(&mut self, path: &[Step]) -> Result<(), InputError> {
        self.pending_steps += path.len();
        if self.pending_steps > MAX_PENDING_STEPS {
            return Err(malformed("too many subtrees are put off at once"));
        }
        let slot = self.reader.number()?;
        match self.holes.insert(slot, path.to_vec()) {
            None => Ok(()),
            Some(_) => Err(invalid(format!("two holes have the number {slot}"))),
        }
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
            tag::FLOATS => self.leaf(path, Reader::double),
            tag::FRACTIONS => self.leaf(path, Reader::fraction),
            other => Err(malformed(format!("{other} is not the tag of a node"))),
        }
    }

    fn deviation(&self, number: u64) -> Result<Deviation, InputError> {
        let followers = self.model.actions.len() as u64;
        let (follower, action) = ((number % followers) as usize, number / followers);
        let known = action < self.model.actions[follower] as u64;
        known
            .then_some((follower, action as usize))
            .ok_or_else(|| malformed(format!("there is no deviation {number}")))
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
        let listed =
            (0..count).map(|_| self.reader.number().and_then(|number| self.deviation(number)));
        let listed = listed.collect::<Result<Vec<_>, _>>()?;
        for follower in 0..self.model.actions.len() {
            self.require_complete(path, profile, follower, &listed)?;
        }
        // Where an earlier anchor is an equilibrium, this anchor is not the first.
        let earlier =
            self.ranks.get(&profile).is_some_and(|rank| *rank < self.ranks[&path[0].profile()]);
        let branching = Rc::new((profile, listed));
        for child in 0..count + usize::from(self.summits || !earlier) {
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
        let equilibria =
            path.iter().filter(|step| step.is_equilibrium() && model.tolerance.is_zero());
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

    /// Adds the row saying that an equilibrium pays more than the bound allows. Returns whether
    /// the row is strict.
    fn add_pays(
        &self,
        sum: &mut Affine,
        weight: &Rational,
        profile: usize,
    ) -> Result<bool, InputError> {
        let upper = self
            .upper
            .ok_or_else(|| invalid("a payoff cannot show that there is no equilibrium"))?;
        sum.add(weight, &self.model.payoff(self.model.actions.len(), profile));
        sum.constant -= weight * &upper.value.0;
        Ok(!upper.strict)
    }

    /// Adds `weight × (the deviation's gain − the tolerance)`.
    fn add_gain(
        &self,
        sum: &mut Affine,
        weight: &Rational,
        profile: usize,
        (follower, action): Deviation,
    ) {
        sum.add(
            weight,
            &self.model.payoff(follower, self.model.deviate(profile, follower, action)),
        );
        sum.add(&-weight, &self.model.payoff(follower, profile));
        sum.constant -= weight * &self.model.tolerance;
    }

    fn ceiling(&self, anchor: usize) -> Result<(), InputError> {
        let mut sum = Affine::default();
        let strict = self.add_pays(&mut sum, &Rational::ONE, anchor)?;
        self.refute(sum, strict)
    }

    fn leaf(
        &mut self,
        path: &[Step],
        read_weight: fn(&mut Reader<R>) -> Result<Rational, InputError>,
    ) -> Result<(), InputError> {
        let (mut sum, mut strict, mut seen) = (Affine::default(), false, HashSet::new());
        while let code @ format::PAYS.. = self.reader.number()? {
            let depth = self.reader.index(path.len(), "a depth")?;
            let (step, weight) = (&path[depth], read_weight(self.reader)?);
            let unfounded = || {
                invalid(format!("row {code} at depth {depth} is not in force, or is given twice"))
            };
            let is_strict = match (code, step.gaining()) {
                _ if !seen.insert((code, depth)) => return Err(unfounded()),
                (format::PAYS, None) => self.add_pays(&mut sum, &weight, step.profile())?,
                (format::GAINS, Some(deviation)) => {
                    self.add_gain(&mut sum, &weight, step.profile(), deviation);
                    true
                }
                (format::PAYS | format::GAINS, _) => return Err(unfounded()),
                _ if code % format::STEP == format::STAYS % format::STEP => {
                    let deviation = self.deviation((code - format::STAYS) / format::STEP)?;
                    let from = step.stays_at(self.model, deviation).ok_or_else(unfounded)?;
                    self.add_gain(&mut sum, &-&weight, from, deviation);
                    false
                }
                _ if code % format::STEP == format::TOPS % format::STEP => {
                    let rival = (code - format::TOPS) / format::STEP;
                    if !self.summits || rival >= self.model.profiles() as u64 {
                        return Err(unfounded());
                    }
                    sum.add(&weight, &self.model.payoff(0, path[0].profile()));
                    sum.add(&-&weight, &self.model.payoff(0, rival as usize));
                    false
                }
                _ => {
                    let end = usize::try_from((code - format::CONSTRAINT) / format::STEP)
                        .map_err(|_| unfounded())?;
                    sum.add(&weight, &self.model.constraint(end).ok_or_else(unfounded)?);
                    false
                }
            };
            strict |= is_strict && !weight.is_zero();
        }
        self.leaves += 1;
        self.refute(sum, strict)
    }

    /// A sum of rows in force is at least 0, and above 0 if one of them is `strict`. Checks that no
    /// strategy makes it so.
    fn refute(&self, sum: Affine, strict: bool) -> Result<(), InputError> {
        let most = self.model.maximum(sum);
        if most < Rational::ZERO || strict && most.is_zero() {
            return Ok(());
        }
        Err(invalid("the rows of a leaf do not contradict each other"))
    }
}
