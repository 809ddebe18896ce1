//! A weighted sum of rows that are in force in a case.

use std::collections::BTreeMap;
use std::io::Read;

use super::case::{Case, Cast};
use crate::certificate::format::{FACTOR, Rule, Upper};
use crate::certificate::invalid;
use crate::certificate::model::Affine;
use crate::certificate::reader::{Reader, malformed};
use crate::error::InputError;
use crate::game::Game;
use crate::number::Rational;

/// A sum's terms are gathered once they are this many more than two for each entry of a strategy.
const LOOSE_TERMS: usize = 256;

/// What one type's anchor demands of the level of another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Demand {
    pub of: usize,
    pub is_strict: bool,
}

/// One type's part of a sum.
#[derive(Default)]
pub(super) struct Part {
    pub level: Rational,
    /// The weight on its yield. It is not negative, so the anchor's payoff bounds this term.
    pub payoff: Rational,
    /// These are subtracted, each with its weight.
    pub demands: BTreeMap<Demand, Rational>,
}

/// It is at least 0 at a strategy that refutes the bound, and above 0 if it is strict.
pub(super) struct Sum {
    /// What depends on the strategy itself, with its terms gathered.
    pub direct: Affine,
    pub parts: Vec<Part>,
    pub is_strict: bool,
}

impl Sum {
    pub fn read<R: Read>(
        reader: &mut Reader<R>,
        cast: &Cast,
        case: &Case,
        upper: &Upper,
        read_weight: fn(&mut Reader<R>) -> Result<Rational, InputError>,
    ) -> Result<Self, InputError> {
        let parts = (0..cast.len()).map(|_| Part::default()).collect();
        let mut sum = Self { direct: Affine::default(), parts, is_strict: false };
        let mut factor = Rational::ONE;
        while let code @ 1.. = reader.byte()? {
            if code == FACTOR {
                factor = read_weight(reader)?;
                continue;
            }
            let rule = Rule::of(code)
                .ok_or_else(|| malformed(format!("{code} is not the code of a row")))?;
            let (first, second) = match rule {
                Rule::Value => (0, 0),
                Rule::Most => (cast.read_kind(reader)?, 0),
                Rule::Constraint | Rule::Cap => (0, reader.index(usize::MAX, "a row")?),
                Rule::Pair | Rule::Below => (cast.read_kind(reader)?, cast.read_kind(reader)?),
                _ => cast
                    .read_kind(reader)
                    .and_then(|kind| Ok((kind, cast.read_action(reader, kind)?)))?,
            };
            let weight = read_weight(reader)? * &factor;
            let is_strict = match rule {
                Rule::Value => sum.add_value(upper, &weight),
                Rule::Most => sum.add_most(case, first, &weight),
                Rule::Constraint | Rule::Cap => sum.add_side(cast, rule, second, &weight),
                Rule::Pair | Rule::Below => {
                    sum.add_pair(cast, case, rule == Rule::Below, [first, second], &weight)
                }
                _ => sum.add_action(cast, case, rule, [first, second], &weight),
            };
            // Anything holds in a void case, and its marks are not kept up.
            let is_strict = is_strict.or_else(|| case.is_void().then_some(false));
            sum.is_strict |= is_strict
                .ok_or_else(|| invalid(format!("a row of code {code} is not in force")))?
                && !weight.is_zero();
            // Rows may repeat, and must not take memory each time.
            if sum.direct.terms.len() > LOOSE_TERMS + 2 * cast.model.entries {
                sum.direct.gather();
            }
        }
        for (seat, part) in
            sum.parts.iter_mut().enumerate().filter(|(_, part)| part.payoff < Rational::ZERO)
        {
            sum.direct.constant += std::mem::take(&mut part.payoff) * cast.least_yield(seat);
        }
        sum.direct.gather();
        Ok(sum)
    }

    // Each of these returns whether its row is strict, or none if the row is not in force.

    fn add_value(&mut self, upper: &Upper, weight: &Rational) -> Option<bool> {
        self.parts.iter_mut().for_each(|part| part.payoff += weight);
        self.direct.constant -= weight * &upper.value.0;
        Some(!upper.strict)
    }

    fn add_most(&mut self, case: &Case, kind: usize, weight: &Rational) -> Option<bool> {
        self.direct.constant += weight * case.domains[kind].yields[1].as_ref()?;
        self.parts[kind].payoff -= weight;
        Some(false)
    }

    fn add_side(
        &mut self,
        cast: &Cast,
        rule: Rule,
        index: usize,
        weight: &Rational,
    ) -> Option<bool> {
        let row = match (rule, cast.model.game) {
            (Rule::Constraint, _) => cast.model.constraint(index)?,
            (_, Game::Security(game)) => Affine {
                constant: game.targets().get(index)?.max_coverage.clone(),
                terms: vec![(index, Rational::NEG_ONE)],
            },
            _ => return None,
        };
        self.direct.add(weight, &row);
        Some(false)
    }

    fn add_pair(
        &mut self,
        cast: &Cast,
        case: &Case,
        is_strict: bool,
        [from, to]: [usize; 2],
        weight: &Rational,
    ) -> Option<bool> {
        let is_dead = |action: usize| {
            cast.model.pessimistic
                && action < cast.model.entries
                && case.domains[to].marks[action].is_dead
        };
        if case.cell.is_some()
            || is_strict && !case.domains[from].pieces.iter().all(|piece| is_dead(piece.action))
        {
            return None;
        }
        self.parts[to].level += weight;
        *self.parts[from].demands.entry(Demand { of: to, is_strict }).or_default() += weight;
        Some(is_strict)
    }

    fn add_action(
        &mut self,
        cast: &Cast,
        case: &Case,
        rule: Rule,
        [kind, action]: [usize; 2],
        weight: &Rational,
    ) -> Option<bool> {
        let (reply, part, domain) =
            (cast.reply(kind, action), &mut self.parts[kind], &case.domains[kind]);
        let (marks, is_anchor) =
            (domain.marks[action], || domain.pieces.iter().all(|piece| piece.action == action));
        if rule == Rule::Safe {
            part.payoff -= weight;
            self.direct.add(weight, &reply.payoff);
            return (marks.is_kept || marks.is_safe || is_anchor()).then_some(false);
        }
        // The others are the level less some payoff, or that negated.
        let (weight, payoff, is_strict) = match rule {
            Rule::Level => (weight.clone(), &reply.own, cast.model.pessimistic && marks.is_dead),
            Rule::Out if marks.is_out => (weight.clone(), &reply.reach, true),
            Rule::In if marks.is_kept => (-weight, &reply.reach, false),
            Rule::Anchor if is_anchor() => (-weight, &reply.level, false),
            _ => return None,
        };
        self.direct.add(&-&weight, payoff);
        part.level += weight;
        Some(is_strict)
    }
}
