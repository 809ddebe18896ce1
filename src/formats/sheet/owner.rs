//! The columns about one party, and which of them holds each of its payoffs.

use std::collections::HashMap;

use super::payoff::{Clarity, Payoff, Side, State};
use super::role::{End, STATES};
use super::{fault, words};
use crate::error::InputError;
use crate::formats::text::quoted;

/// A column, and what its heading says.
pub(super) type Column<'a> = (usize, &'a Payoff);

/// Where a payoff comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    /// Its column, or that of its low end. Without one it is 0.
    pub(super) low: Option<usize>,
    pub(super) high: Option<usize>,
    pub(super) is_negated: bool,
}

/// The payoffs at a covered target and at an uncovered one.
pub(super) type Pair = [Source; 2];

/// The columns whose headings speak of the same party.
pub(super) struct Owner<'a> {
    pub(super) side: Side,
    pub(super) columns: Vec<Column<'a>>,
}

/// Groups the columns. A party without a side is an attacker, and no party is the defender.
pub(super) fn owners<'a>(columns: &[Column<'a>]) -> Vec<Owner<'a>> {
    let (mut owners, mut index) = (Vec::<Owner>::new(), HashMap::new());
    for &(column, payoff) in columns {
        let unsided = if payoff.who.is_empty() { Side::Defender } else { Side::Attacker };
        let side = payoff.side.unwrap_or(unsided);
        let at = *index.entry((side, &payoff.who)).or_insert(owners.len());
        if at == owners.len() {
            owners.push(Owner { side, columns: Vec::new() });
        }
        owners[at].columns.push((column, payoff));
    }
    owners
}

/// Beside plain attackers, the one other party is the defender if no attack on it is to its gain.
pub(super) fn presume_defender(
    owners: &mut [Owner],
    is_gain: impl Fn(usize) -> bool,
) -> Option<String> {
    let is_attacker = |owner: &Owner| owner.columns[0].1.side == Some(Side::Attacker);
    if !owners.iter().any(|owner| is_attacker(owner) && owner.has_pair())
        || owners.iter().any(|owner| owner.side == Side::Defender && owner.has_pair())
    {
        return None;
    }
    let mut others = owners.iter_mut().filter(|owner| !is_attacker(owner) && owner.has_pair());
    let (Some(owner), None) = (others.next(), others.next()) else { return None };
    let defender = Owner { side: Side::Defender, columns: owner.columns.clone() };
    let is_slip = |word| words::is_near(word, "defender") || words::is_near(word, "leader");
    if owner.columns[0].1.who.split(' ').any(is_slip)
        || defender.of_slot(1).iter().any(|&(column, _)| is_gain(column))
    {
        return None;
    }
    *owner = defender;
    Some(owner.columns[0].1.name.clone())
}

/// The one value that is the defender's: by its side, or for want of any other.
pub(super) fn defender_stake<'a>(
    stakes: &[(&'a Owner<'a>, Source)],
    has_pair: bool,
) -> Option<(&'a Owner<'a>, Source)> {
    let own = stakes.iter().find(|(owner, _)| owner.side == Side::Defender);
    let mapped = stakes.iter().find(|(owner, _)| owner.clarity() == Clarity::Mapped);
    let only = stakes.first().filter(|_| stakes.len() == 1 && !has_pair);
    own.or(mapped).or(only).copied()
}

impl Owner<'_> {
    pub(super) fn clarity(&self) -> Clarity {
        self.columns.iter().map(|(_, payoff)| payoff.clarity).max().unwrap_or(Clarity::Cost)
    }

    /// The columns for one state that say so most plainly.
    fn plainest(&self, is_it: impl Fn(&Payoff) -> bool) -> Vec<Column<'_>> {
        let columns = self.columns.iter().copied().filter(|(_, payoff)| is_it(payoff));
        let most = columns.clone().map(|(_, payoff)| payoff.clarity).max();
        columns.filter(|(_, payoff)| Some(payoff.clarity) == most).collect()
    }

    fn of_slot(&self, slot: usize) -> Vec<Column<'_>> {
        self.plainest(|payoff| payoff.state != State::Value && payoff.slot(self.side) == slot)
    }

    /// A cost makes a pair with a reward or a gain, and does not stand in for a stated payoff.
    pub(super) fn has_pair(&self) -> bool {
        let [one, other] = [0, 1].map(|slot| self.of_slot(slot).first().map(|(_, p)| p.clarity));
        let is_stray =
            one.min(other) == Some(Clarity::Cost) && one.max(other) == Some(Clarity::Stated);
        one.is_some() && other.is_some() && !is_stray
    }

    pub(super) fn pair(&self, headings: &[String]) -> Result<Pair, InputError> {
        let found = [0, 1].map(|slot| self.of_slot(slot));
        let [covered, uncovered] = [0, 1].map(|slot| self.source(&found[slot], headings));
        let pair = [covered?, uncovered?];
        if !self.has_pair() {
            let weakest = |&slot: &usize| found[slot].first().map(|(_, payoff)| payoff.clarity);
            let state = STATES[(0..2).min_by_key(weakest).unwrap_or(0)];
            let (column, payoff) = self.columns[0];
            let name = if self.side == Side::Defender { "defender" } else { &payoff.name };
            let mut error = no_column(&format!("{name} {state}"));
            error.message += &format!(" to go with {}", quoted(&headings[column]));
            return Err(error);
        }
        let mut units = found.iter().flatten().filter(|(_, payoff)| !payoff.unit.is_empty());
        let first = units.next();
        match first.zip(units.find(|other| first.is_some_and(|one| one.1.unit != other.1.unit))) {
            None => Ok(pair),
            Some(((one, _), (other, _))) => Err(fault(format!(
                "{} and {} have different units, and one side's payoffs need the same",
                quoted(&headings[*one]),
                quoted(&headings[*other])
            ))),
        }
    }

    /// The column of what is at stake. With `lone`, the defender's loss or the attacker's gain will do.
    pub(super) fn stake(
        &self,
        lone: bool,
        headings: &[String],
    ) -> Result<Option<Source>, InputError> {
        let is_stated = |(_, p): &Column| matches!(p.state, State::Covered | State::Uncovered);
        if !lone || self.columns.iter().any(is_stated) {
            return Ok(None);
        }
        let is_stake = |payoff: &Payoff| {
            let side =
                payoff.side.unwrap_or(if payoff.is_loss { Side::Defender } else { self.side });
            payoff.clarity > Clarity::Cost && payoff.slot(side) == 1
        };
        let values = self.plainest(|payoff| payoff.state == State::Value);
        let found = if values.is_empty() { self.plainest(is_stake) } else { values };
        // Values that cannot be told apart are an error only if they are needed.
        Ok(self.source(&found, headings).ok().filter(|source| source.low.is_some()))
    }

    /// One plain column, or one for each end of an interval.
    fn source(&self, found: &[Column], headings: &[String]) -> Result<Source, InputError> {
        let has = |end| found.iter().any(|(_, payoff)| payoff.end == Some(end));
        let mut ends = [None; 2];
        for &(column, payoff) in found {
            let heading = &headings[column];
            match payoff.end {
                Some(_) if self.side == Side::Defender => return Err(no_intervals(heading)),
                Some(end) if !has(1 - end) => {
                    let other = End::of(heading).map_or("low and high".into(), |end| end.partner);
                    let mut error = no_column(&other);
                    error.message += &format!(", the other end of {}", quoted(heading));
                    return Err(error);
                }
                _ => {}
            }
        }
        for &(column, payoff) in found {
            // A plain column has the place of a low end, so it cannot stand beside an interval.
            if ends[payoff.end.unwrap_or(0)].replace(column).is_some() {
                return Err(repeated(&headings[column], has(1)));
            }
        }
        Ok(Source { low: ends[0], high: ends[1], is_negated: false })
    }
}

pub(super) fn repeated(heading: &str, of_interval: bool) -> InputError {
    let mut message = format!("the column {} repeats an earlier one", quoted(heading));
    if of_interval {
        message += ": a payoff has one column, or one for each end of its interval";
    }
    InputError::new("duplicate_field", message)
}

pub(super) fn no_intervals(heading: &str) -> InputError {
    fault(format!(
        "the column {} names no attacker, and the defender's payoffs cannot be intervals; an \
         attacker's are headed as in \"thief covered low\"",
        quoted(heading)
    ))
}

pub(super) fn no_column(heading: &str) -> InputError {
    fault(format!("the header has no column {}", quoted(heading)))
}
