//! Warnings that one side's payoffs may not all be on one scale.

use std::collections::BTreeSet;

use super::cell;
use super::cells::Cells;
use super::owner::Pair;
use super::words::{self, among};
use crate::formats::Reading;
use crate::formats::text::{listed, quoted};

const MULTIPLES: &str =
    "k m mn bn kusd musd keur meur thousand thousands 000 000s million millions";

fn columns(pair: Pair) -> impl Iterator<Item = usize> + Clone {
    pair.into_iter().flat_map(|source| [source.low, source.high]).flatten()
}

pub(super) fn check(cells: &Cells, rows: &[usize], reading: &mut Reading) {
    let (headings, sides) = (&cells.columns.headings, &cells.columns.sides);
    let has = |column: usize, is_it: &dyn Fn(&str) -> bool| {
        let mut texts = rows.iter().map(|&row| cells.table.cell(row, column));
        texts.any(|text| is_it(text) && (cell::is_positive(text) || cell::is_negative(text)))
    };
    // Warns of the odd columns of each side that also has a plain one.
    let mut warn = |odd: &dyn Fn(usize) -> bool,
                    plain: &dyn Fn(usize) -> bool,
                    [one, two]: [&str; 2]| {
        let pairs = sides.attackers.iter().flat_map(|party| [Some(party.own), party.defender]);
        let mixed = |pair| columns(pair).find(|&at| odd(at)).filter(|_| columns(pair).any(plain));
        let found: BTreeSet<usize> =
            pairs.flatten().chain([sides.defender]).filter_map(mixed).collect();
        if !found.is_empty() {
            let found = listed(found.into_iter().map(|column| quoted(&headings[column])));
            reading.warn("mixed_scales", format!("{one} {found}, {two}"));
        }
    };
    warn(
        &|at| has(at, &|text| text.contains('%')),
        &|at| has(at, &|text| !text.contains('%')),
        ["5% is read as 0.05 under", "though other payoffs of that side have no % sign"],
    );
    let is_guess = |text: &str| cells.notation.presumes_decimals(text);
    warn(
        &|at| has(at, &is_guess),
        &|at| has(at, &|text| !is_guess(text) || text.contains(cell::CURRENCIES)),
        [
            "a mark before three digits is read as a decimal one under",
            "so 12.000 or 12,000 is 12; if it sets off thousands, remove it",
        ],
    );
    let unit = |at: usize| cells.columns.meanings[at].payoff().map_or("", |payoff| &payoff.unit);
    warn(
        &|at| {
            words::split(unit(at))
                .iter()
                .any(|word| among(MULTIPLES, word.lower.trim_start_matches("in")))
        },
        &|at| unit(at).is_empty() && has(at, &|_| true),
        ["the unit is not applied in", "and the other payoff of that side names none"],
    );
}
