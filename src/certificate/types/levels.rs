//! The space of levels: each type is on a piece, at some coverage within the piece's range.

use super::case::{Case, Cast, Piece, Reply};
use super::line::Line;
use super::sum::{Part, Sum};
use crate::certificate::model::Affine;
use crate::number::Rational;

/// Picks one of the payoffs of an action.
pub(super) type Pick = fn(&Reply) -> &Affine;

/// The least of a payoff on a type's pieces, or the largest. The case must not be void.
pub(super) fn extreme(
    cast: &Cast,
    case: &Case,
    kind: usize,
    pick: Pick,
    largest: bool,
) -> Rational {
    let end =
        |piece: &Piece| Line::of(pick(cast.reply(kind, piece.action))).end(&piece.range, largest);
    let ends = case.domains[kind].pieces.iter().map(end);
    if largest { ends.max() } else { ends.min() }.unwrap_or_default()
}

/// Keeps a type's pieces to where a payoff is at least `limit`, or at most.
pub(super) fn bound(
    cast: &Cast,
    case: &mut Case,
    kind: usize,
    pick: Pick,
    is_above: bool,
    limit: &Rational,
) {
    case.narrow(kind, |piece| {
        Line::beyond(pick(cast.reply(kind, piece.action)), is_above, limit).keep(piece)
    });
}

/// Each type's part of a sum, along each of its pieces.
fn lines(cast: &Cast, case: &Case, parts: &[Part]) -> Vec<Vec<Line>> {
    let least: Vec<Rational> = (0..cast.len())
        .map(|kind| extreme(cast, case, kind, |reply| &reply.level, false))
        .collect();
    let line = |kind: usize, piece: &Piece| {
        let (reply, part) = (cast.reply(kind, piece.action), &parts[kind]);
        let mut line = Line { base: Rational::ZERO, slope: Rational::ZERO };
        line.add(&part.level, &reply.level);
        line.add(&part.payoff, &reply.payoff);
        for (demand, weight) in &part.demands {
            let payoff = (piece.action < cast.model.entries)
                .then(|| &cast.reply(demand.of, piece.action).own);
            match payoff.filter(|payoff| {
                demand.is_strict || Line::of(payoff).end(&piece.range, true) > least[demand.of]
            }) {
                Some(payoff) => line.add(&-weight, payoff),
                None => line.base -= weight * &least[demand.of],
            }
        }
        line
    };
    (0..cast.len())
        .map(|kind| case.domains[kind].pieces.iter().map(|piece| line(kind, piece)).collect())
        .collect()
}

fn best(lines: &[Line], pieces: &[Piece]) -> Rational {
    lines
        .iter()
        .zip(pieces)
        .map(|(line, piece)| line.end(&piece.range, true))
        .max()
        .unwrap_or_default()
}

/// The most that a sum can be in a case that is not void.
pub(super) fn maximum(cast: &Cast, case: &Case, sum: Sum) -> Rational {
    let parts = lines(cast, case, &sum.parts).into_iter().zip(&case.domains);
    parts.fold(cast.model.maximum(sum.direct), |total, (lines, domain)| {
        total + best(&lines, &domain.pieces)
    })
}

/// Keeps each piece to where the sum can be at least 0 with its type on it.
pub(super) fn narrow(cast: &Cast, case: &mut Case, sum: Sum) {
    let lines = lines(cast, case, &sum.parts);
    let bests: Vec<Rational> = lines
        .iter()
        .zip(&case.domains)
        .map(|(lines, domain)| best(lines, &domain.pieces))
        .collect();
    let total = bests.iter().fold(cast.model.maximum(sum.direct), |total, best| total + best);
    for (kind, (lines, best)) in lines.into_iter().zip(bests).enumerate() {
        let (mut lines, others) = (lines.into_iter(), &total - best);
        case.narrow(kind, |piece| {
            lines
                .next()
                .and_then(|Line { base, slope }| Line { base: base + &others, slope }.keep(piece))
        });
    }
}
