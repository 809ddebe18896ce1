//! A list of profiles, into a game of two players.

use super::cell::is_number;
use super::profiles::{Layout, Profiles};
use super::{Cells, Matrix, owners, payoffs};
use crate::error::InputError;
use crate::formats::captions::{has_any, words};
use crate::formats::sides::{self, Cast};
use crate::formats::text::{check_name, quoted};
use crate::formats::{Limits, Reading};
use crate::game::{NormalForm, Player};

/// Headings of what experiments record beside a payoff.
const STATISTICS: &str = "count counts n samples runs trials frequency freq probability prob weight \
                          std sd stderr variance seed id year";

pub(super) fn read(
    cells: &Cells,
    list: &Profiles,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Matrix, InputError> {
    let layout = &list.layout;
    let at_top = |error: InputError| error.at(cells.grid.place(0));
    limits.table(&list.actions.each_ref().map(Vec::len)).map_err(at_top)?;
    let names = [0, 1].map(|at| layout.heading(at));
    let cast = Cast::new(names);
    let (columns, is_named) = payoff_columns(layout, &cast, reading);
    let shown: Vec<_> =
        columns.iter().map(|at| (layout.columns.start + at + 1).to_string()).collect();
    reading.say(match &shown[..] {
        [only] => format!("Each row has two actions, and a payoff in column {only}."),
        _ => format!(
            "Each row has two actions. Their players' payoffs are in columns {}.",
            shown.join(" and ")
        ),
    });
    if list.actions.iter().flatten().all(|name| is_number(name)) && !layout.names_players() {
        let message = "the first two columns are read as actions, and not as payoffs of a matrix; \
                       head them \"row\" and \"column\" to say so, or give the rows of a matrix labels";
        reading.warn("ambiguous_layout", message);
    }
    let places = columns.iter().flat_map(|at| list.rows.iter().map(move |&row| (row, *at)));
    let texts = places.map(|(row, at)| {
        let column = layout.columns.start + at;
        ((row, column), cells.grid.cell(row, column))
    });
    let mut numbers = payoffs::of_texts(cells, texts, limits)?;
    let headings = columns.iter().map(|&at| layout.heading(at).to_owned());
    let notes: Vec<String> = headings.chain(cells.notes(0..layout.body.start.max(1) - 1)).collect();
    let single = (columns.len() == 1).then(|| owners::of_single(&cast, &notes));
    if let Some(owner) = single {
        numbers = owners::zero_sum(&numbers, owner, limits, reading)?;
    }
    owners::check_costs(&cast, &notes, single, numbers.doubles(), reading);
    let mut players = [0, 1].map(|index| Player::numbered(index, 0));
    for (index, player) in players.iter_mut().enumerate() {
        player.actions = list.actions[index].iter().map(|&name| name.to_owned()).collect();
        if !names[index].is_empty() && names[0] != names[1] {
            player.name = names[index].to_owned();
        }
        let mut names = player.actions.iter().chain([&player.name]);
        names.try_for_each(|name| check_name(name, limits)).map_err(at_top)?;
    }
    Ok(Matrix { game: NormalForm::new(players.into(), numbers)?, single, is_no_sheet: is_named })
}

/// The list's columns of payoffs in the order of the players, and whether the headings show it.
fn payoff_columns(layout: &Layout, cast: &Cast, reading: &mut Reading) -> (Vec<usize>, bool) {
    if layout.columns.len() == 3 {
        return (vec![2], false);
    }
    let headings = [2, 3].map(|at| layout.heading(at));
    let is_statistic = |heading| words(heading).chunks(1).all(|word| has_any(word, STATISTICS));
    let statistics = headings.map(|heading| !words(heading).is_empty() && is_statistic(heading));
    if statistics[0] != statistics[1] {
        let ignored = usize::from(statistics[1]);
        let heading = quoted(headings[ignored]);
        reading
            .warn("ignored_columns", format!("the column {heading} is no payoff, and is ignored"));
        return (vec![3 - ignored], false);
    }
    let is_swapped = cast.is_swapped(headings);
    if is_swapped.is_none() && layout.headings.is_some() {
        sides::warn_of_order(headings, reading);
    }
    (if is_swapped == Some(true) { vec![3, 2] } else { vec![2, 3] }, is_swapped.is_some())
}
