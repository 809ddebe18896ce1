//! Counts the equilibria of types, and finds the worst few, in time linear in the types.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_int::UBig;

use super::{Replies, Types};
use crate::halt::{Halt, Halted};
use crate::number::Rational;
use crate::view::{Approach, Census, Germ, Outcome};

/// One of the lowest sums over the first few types: its last type's action, and the rank of the
/// rest among the sums over one type fewer.
#[derive(Clone, Copy)]
struct Choice {
    action: usize,
    rest: usize,
}

pub(super) fn take(
    types: &Types,
    at: &Approach,
    most: usize,
    halt: Halt,
) -> Result<Census, Halted> {
    let mut replies = Replies::new(types, at);
    let (mut count, mut sums, mut choices) = (UBig::ONE, vec![Rational::ZERO], Vec::new());
    let mut best = Outcome { response: Vec::new(), payoff: Germ::default() };
    for (kind, &weight) in types.weights.iter().enumerate() {
        let mut parts = Vec::new();
        for action in replies.of(kind, halt)? {
            halt()?;
            parts.push((replies.payoff(kind, action).value * weight, action));
        }
        count *= parts.len();
        let (highest, action) = parts
            .iter()
            .max_by_key(|(part, action)| (part, Reverse(action)))
            .expect("a type has a reply");
        best.response.push(*action);
        best.payoff.value += highest;
        if parts.len() > most {
            parts.select_nth_unstable(most);
            parts.truncate(most);
        }
        parts.sort_unstable();
        let chosen: Vec<Choice>;
        (sums, chosen) = lowest_sums(&sums, &parts).take(most).unzip();
        choices.push(chosen);
    }
    let outcome = |(mut rank, sum): (usize, Rational)| {
        let mut response = vec![0; choices.len()];
        for (action, chosen) in response.iter_mut().zip(&choices).rev() {
            (*action, rank) = (chosen[rank].action, chosen[rank].rest);
        }
        Outcome { response, payoff: Germ::fixed(sum) }
    };
    Ok(Census {
        count,
        lowest: sums.into_iter().enumerate().map(outcome).collect(),
        best: Some(best),
    })
}

/// Every sum of one of `sums` and one of `parts`, both of which rise, from the lowest up.
fn lowest_sums(
    sums: &[Rational],
    parts: &[(Rational, usize)],
) -> impl Iterator<Item = (Rational, Choice)> {
    let entry = |rest: usize, part: usize| {
        Some(Reverse((sums.get(rest)? + &parts.get(part)?.0, rest, part)))
    };
    let mut next: BinaryHeap<_> = entry(0, 0).into_iter().collect();
    std::iter::from_fn(move || {
        let Reverse((sum, rest, part)) = next.pop()?;
        next.extend(entry(rest, part + 1));
        if part == 0 {
            next.extend(entry(rest + 1, 0));
        }
        Some((sum, Choice { action: parts[part].1, rest }))
    })
}
