//! Which column holds each payoff of the defender and of each attacker.

use std::collections::HashMap;

use super::fault;
use super::owner::{
    Column, Owner, Pair, Source, defender_stake, no_column, no_intervals, owners, presume_defender,
    repeated,
};
use super::payoff::{self, Clarity, Side, State};
use crate::error::InputError;
use crate::formats::text::{listed, quoted};

/// The columns about one attacker.
pub(super) struct Party {
    pub(super) name: String,
    pub(super) own: Pair,
    /// The defender's payoffs against it, if they have columns of their own.
    pub(super) defender: Option<Pair>,
}

/// The columns of all payoffs.
pub(super) struct Sides {
    pub(super) defender: Pair,
    pub(super) attackers: Vec<Party>,
    /// Whether one side's payoffs are just the other's, negated.
    pub(super) is_zero_sum: bool,
    /// The name of the party that is taken for the defender, where no heading says that it is.
    pub(super) presumed: Option<String>,
}

impl Sides {
    /// `is_gain` tells whether a column has a positive number.
    pub(super) fn new(
        columns: &[Column],
        headings: &[String],
        is_gain: impl Fn(usize) -> bool,
    ) -> Result<Self, InputError> {
        let mut owners = owners(columns);
        let presumed = presume_defender(&mut owners, &is_gain);
        let is_firm = |owner: &&Owner| owner.clarity() > Clarity::Vague;
        let has_firm = owners.iter().filter(is_firm).any(|owner| owner.side == Side::Attacker);
        let has_pair = owners.iter().any(Owner::has_pair);
        let (mut defenders, mut attackers, mut stakes) = (Vec::new(), Vec::new(), Vec::new());
        for owner in &owners {
            let first = owner.columns[0].1;
            let is_vague = owner.clarity() <= Clarity::Vague;
            let is_aside = first.side.is_none() && !first.who.is_empty() && is_vague;
            let pair = if owner.has_pair() && !(is_aside && has_firm) {
                owner.pair(headings)?
            } else if let Some(stake) = owner.stake(is_vague || !has_pair, headings)? {
                stakes.push((owner, stake));
                continue;
            } else if is_vague {
                continue;
            } else {
                owner.pair(headings)?
            };
            match owner.side {
                Side::Defender => defenders.push((first.who.as_str(), pair)),
                Side::Attacker => attackers.push(party(&first.name, pair)),
            }
        }
        let side_of = |owner: &Owner| owner.columns[0].1.side;
        if !has_firm {
            let theirs = stakes.iter().filter(|(owner, _)| side_of(owner) == Some(Side::Attacker));
            let parties =
                theirs.map(|(o, at)| party(&o.columns[0].1.name, [Source::default(), *at]));
            attackers.extend(parties);
        }
        if defenders.is_empty() {
            // Beside two parties, a value is more likely an aside than the defender's whole stake.
            let is_own = |owner: &Owner| side_of(owner) == Some(Side::Defender);
            stakes.retain(|(owner, _)| is_own(owner) || attackers.len() < 2 || !has_pair);
            let (owner, mut stake) =
                defender_stake(&stakes, has_pair).ok_or_else(|| no_stake(columns, headings))?;
            let is_loss = owner.columns.iter().any(|(at, p)| Some(*at) == stake.low && p.is_loss);
            stake.is_negated = !is_loss || stake.low.is_some_and(is_gain);
            defenders.push(("", [Source::default(), stake]));
        }
        Ok(Self { presumed, ..Self::joined(defenders, attackers, headings)? })
    }

    /// Gives each of the defender's pairs to the attacker that it names, or else to all of them.
    fn joined(
        defenders: Vec<(&str, Pair)>,
        mut attackers: Vec<Party>,
        headings: &[String],
    ) -> Result<Self, InputError> {
        let names = attackers.iter().enumerate().map(|(at, party)| (payoff::who(&party.name), at));
        let named: HashMap<String, usize> = names.collect();
        let (mut common, first) = (None, defenders[0].1);
        for (who, pair) in defenders {
            if pair.iter().any(|source| source.high.is_some()) {
                return Err(no_intervals(&headings[pair[1].high.or(pair[0].high).unwrap_or(0)]));
            }
            match named.get(who).filter(|_| !who.is_empty() && attackers.len() > 1) {
                Some(&attacker) => attackers[attacker].defender = Some(pair),
                None if common.replace(pair).is_none() => {}
                None => return Err(repeated(&headings[pair[1].low.unwrap_or(0)], false)),
            }
        }
        let lacking = attackers.iter().find(|party| party.defender.is_none() && common.is_none());
        if let Some(Party { name, .. }) = lacking {
            return Err(no_column(&format!("defender covered ({name})")));
        }
        let defender = common.unwrap_or(first);
        let mirrors = |party: &Party| party.own[1].low == defender[1].low;
        let is_zero_sum = attackers.iter().all(mirrors);
        if attackers.is_empty() {
            let negated =
                defender.map(|source| Source { is_negated: !source.is_negated, ..source });
            attackers.push(party("attacker", negated));
        }
        Ok(Self { defender, attackers, is_zero_sum, presumed: None })
    }

    /// The columns in use, in order.
    pub(super) fn columns(&self) -> Vec<usize> {
        let pairs =
            self.attackers.iter().flat_map(|party| party.defender.iter().chain([&party.own]));
        let sources = pairs.chain([&self.defender]).flatten();
        let mut columns: Vec<_> =
            sources.flat_map(|source| [source.low, source.high]).flatten().collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}

fn no_stake(columns: &[Column], headings: &[String]) -> InputError {
    let values =
        columns.iter().filter(|(_, payoff)| payoff.state == State::Value || payoff.is_loss);
    let values: Vec<_> = values.map(|&(at, _)| quoted(&headings[at])).collect();
    fault(match values.len() {
        0 | 1 => "no column is headed as the defender's payoff".to_owned(),
        _ => format!("it is unclear which of {} is the defender's payoff", listed(values)),
    })
}

fn party(name: &str, own: Pair) -> Party {
    Party { name: name.to_owned(), own, defender: None }
}
