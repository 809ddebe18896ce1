//! Whose the numbers of a matrix are, going by the captions and the notes around it.

use super::blocks::Block;
use super::{Cells, header, names};
use crate::error::InputError;
use crate::formats::captions::{self, GAINS, has_any, words};
use crate::formats::sides::{self, Cast, Side};
use crate::formats::text::quoted;
use crate::formats::{Limits, Reading, table};
use crate::number::Numbers;

/// A caption may stand this many lines above its block.
const CAPTION_LINES: usize = 4;

/// Words that make a note one about the order within a pair.
const ORDER_WORDS: &str = "first second order cell cells pair pairs entries number numbers";

/// What tells two blocks apart: their corners, or else the nearest lines above them that differ.
pub(super) fn captions(cells: &Cells, blocks: [&Block; 2]) -> [[String; 2]; 2] {
    let floors = [0, blocks[0].rows[blocks[0].rows.len() - 1].index + 1];
    // A name in the margin is that of the player who picks the column.
    let margins = blocks.map(|block| usize::from(names::margins(cells, block).is_some()));
    let lines = |above: usize| {
        [0, 1].map(|at| {
            let index = blocks[at].caption.and_then(|index| index.checked_sub(above + margins[at]));
            index.filter(|&index| index >= floors[at]).map_or_else(String::new, |i| cells.text(i))
        })
    };
    let differ = |[first, second]: &[String; 2]| first != second;
    let corners = blocks.map(|block| {
        let corner = block.header.as_ref().map(|header| header.corner.clone());
        corner.filter(|corner| header::players(corner).is_none()).unwrap_or_default()
    });
    [
        (0..CAPTION_LINES).map(lines).find(differ).unwrap_or_else(|| lines(0)),
        Some(corners).filter(differ).unwrap_or_default(),
    ]
}

/// Whether the row player's payoffs come second, going by the first pair of names that shows it.
pub(super) fn are_swapped(cast: &Cast, names: &[[String; 2]], reading: &mut Reading) -> bool {
    let pairs = || names.iter().map(|pair| pair.each_ref().map(String::as_str));
    let Some((pair, is_swapped)) = pairs().find_map(|pair| Some((pair, cast.is_swapped(pair)?)))
    else {
        // A lone caption is a title, unless it speaks of the other player first.
        let is_doubtful = |[first, second]: &[&str; 2]| {
            !first.is_empty() && !second.is_empty()
                || cast.mentions(first).first() == Some(&Side::Column)
                || cast.mentions(second).first() == Some(&Side::Row)
        };
        pairs().find(is_doubtful).into_iter().for_each(|pair| sides::warn_of_order(pair, reading));
        return false;
    };
    if is_swapped {
        let message = format!(
            "going by {}, the column player's payoffs come first, and the row player's second",
            sides::shown(pair)
        );
        reading.warn("player_order", message);
    }
    is_swapped
}

/// Whether a note such as `(follower, leader)` puts the column player's payoff first in each pair.
pub(super) fn are_pairs_swapped(cast: &Cast, notes: &[String], reading: &mut Reading) -> bool {
    if let Some(pair) = notes.iter().find_map(|note| stated_order(cast, note)) {
        return are_swapped(cast, &[pair], reading);
    }
    let is_doubtful = |note: &&String| {
        let words = words(note);
        let is_second = words.iter().find(|word| ["first", "second"].contains(&word.as_str()));
        let wrong = if is_second.is_some_and(|w| w == "second") { Side::Row } else { Side::Column };
        is_about_pairs(&words) && cast.mentions(note).first() == Some(&wrong)
    };
    if let Some(note) = notes.iter().find(is_doubtful) {
        let message = format!(
            "{} may mean that the column player's payoff comes first; the row player's was taken \
             to come first, and a note \"(column, row)\" says otherwise",
            quoted(note)
        );
        reading.warn("player_order", message);
    }
    false
}

/// The two names in the brackets of a note, if they stand for the halves of a pair.
fn stated_order(cast: &Cast, note: &str) -> Option<[String; 2]> {
    let inside = note.split_once(['(', '['])?.1.split_once([')', ']'])?.0;
    let pair: [&str; 2] = inside.split_once([',', ';'])?.into();
    // `(columns: rival, rows: shop)` is about the layout, and `Equilibrium (B, A)` about actions.
    let is_name = |half: &&str| {
        words(half).len() < 5 && half.contains(char::is_alphabetic) && !half.contains([':', '='])
    };
    let is_word = |half: &&str| matches!(&words(half)[..], [word] if word.len() > 2);
    let is_order = cast.is_plainly_swapped(pair).is_some()
        || is_about_pairs(&words(note))
            && (cast.is_swapped(pair).is_some() || pair.iter().all(is_word));
    (pair.iter().all(is_name) && is_order).then(|| pair.map(|half| half.trim().to_owned()))
}

fn is_about_pairs(words: &[String]) -> bool {
    has_any(words, GAINS) || has_any(words, ORDER_WORDS)
}

/// Who gets the numbers of a lone matrix: the row player, unless a note gives them to the other.
pub(super) fn of_single(cast: &Cast, notes: &[String]) -> Side {
    let clauses = notes.iter().flat_map(|note| note.split(['(', ')', ':', ',', ';', '.']).take(20));
    let mut owners = clauses
        .filter_map(|clause| clause.split(" in ").next())
        .filter(|clause| has_any(&words(clause), GAINS))
        .filter_map(|clause| cast.named_by(clause));
    match owners.next() {
        Some(Side::Column) if owners.all(|owner| owner == Side::Column) => Side::Column,
        _ => Side::Row,
    }
}

/// Both players' payoffs, from what one of them gets.
pub(super) fn zero_sum(
    gains: &Numbers,
    owner: Side,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Numbers, InputError> {
    if owner == Side::Row {
        return table::zero_sum(gains, limits, reading);
    }
    let message = "there is one matrix, which is called the column player's, so the game is taken \
                   as zero-sum: the column player gets each number, and the row player loses it";
    reading.warn("zero_sum", message);
    Ok(table::rotated(table::zero_sum(gains, limits, &mut Reading::default())?, gains.len()))
}

/// Warns of the first note that calls positive payoffs costs. `single` owns a lone matrix.
pub(super) fn check_costs(
    cast: &Cast,
    notes: &[String],
    single: Option<Side>,
    payoffs: &[f64],
    reading: &mut Reading,
) {
    let (rows, columns) = payoffs.split_at(payoffs.len() / 2);
    for note in notes {
        let payoffs = match cast.named_by(note).or(single) {
            Some(Side::Row) => rows,
            Some(Side::Column) => columns,
            None => payoffs,
        };
        if captions::warn_of_costs(note, payoffs, reading) {
            return;
        }
    }
}
