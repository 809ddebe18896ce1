//! A list with a row for each pair of actions: the two actions, and then the two payoffs.

use std::collections::HashMap;

use super::Cells;
use super::cell::is_number;
use super::header::counts;
use crate::error::InputError;
use crate::formats::literal::Collector;
use crate::formats::sheet::cell::{self, Notation};
use crate::formats::sides::Side;
use crate::formats::text::check_name;
use crate::formats::{Limits, Reading};
use crate::game::{NormalForm, Player};

/// The actions of such a list, and the row of each profile in the order of a table.
pub(super) struct Profiles<'a> {
    actions: [Vec<&'a str>; 2],
    rows: Vec<usize>,
    has_header: bool,
}

impl<'a> Profiles<'a> {
    /// None unless the first two columns hold each pair of their values exactly once.
    pub(super) fn find(cells: &Cells<'a>) -> Option<Self> {
        let grid = cells.grid;
        let is_profile =
            |row| grid.width(row) == 4 && (2..4).all(|at| is_number(grid.cell(row, at)));
        let has_header = grid.height() > 0 && grid.width(0) == 4 && !is_profile(0);
        let body = usize::from(has_header)..grid.height();
        let is_joined = |row| has_header || row == 0 || !grid.after_blank(row);
        // Two blocks of two columns look the same, with the player's name before each row.
        let is_of_players = has_header
            && ["", "player", "side", "matrix"].contains(&&*grid.cell(0, 0).to_lowercase());
        if is_of_players || !body.clone().all(|row| is_profile(row) && is_joined(row)) {
            return None;
        }
        let (mut actions, mut indices) = ([vec![], vec![]], [HashMap::new(), HashMap::new()]);
        let mut rows = Vec::new();
        for row in body {
            let profile = [0, 1].map(|player| {
                let name = cell::name(grid.cell(row, player));
                *indices[player].entry(name).or_insert_with(|| {
                    actions[player].push(name);
                    actions[player].len() - 1
                })
            });
            rows.push((profile, row));
        }
        rows.sort_unstable();
        // Without a header, numbers are actions only if they count them.
        let are_actions = |names: &Vec<&str>| {
            let are_words = !names.iter().any(|name| is_number(name) || name.is_empty());
            names.len() > 1 && (are_words || has_header || counts(names.iter().copied()))
        };
        let is_whole = actions[0].len().checked_mul(actions[1].len()) == Some(rows.len())
            && rows.windows(2).all(|pair| pair[0].0 != pair[1].0);
        let names_side = |name: &&str| name.len() > 2 && Side::of(name).is_some();
        let are_players = !has_header && actions[0].len() == 2 && actions[0].iter().all(names_side);
        let rows = rows.into_iter().map(|(_, row)| row).collect();
        (is_whole && !are_players && actions.iter().all(are_actions)).then_some(Self {
            actions,
            rows,
            has_header,
        })
    }

    pub(super) fn read(
        &self,
        cells: &Cells,
        limits: &Limits,
        reading: &mut Reading,
    ) -> Result<NormalForm, InputError> {
        let grid = cells.grid;
        let at_top = |error: InputError| error.at(grid.place(0));
        let shape = self.actions.each_ref().map(Vec::len);
        limits.table(&shape).map_err(at_top)?;
        let heading = |column| if self.has_header { cell::name(grid.cell(0, column)) } else { "" };
        let [first, second, third, fourth] = [0, 1, 2, 3].map(|column| Side::of(heading(column)));
        let owners = [first.or(Some(Side::Row)), second.or(Some(Side::Column))];
        let is_swapped = owners[0] != owners[1] && [fourth, third] == owners;
        let columns = if is_swapped { [3, 2] } else { [2, 3] };
        reading.say(format!(
            "Each row has two actions. Their players' payoffs are in columns {} and {}.",
            columns[0] + 1,
            columns[1] + 1
        ));
        if self.actions.iter().flatten().all(|name| is_number(name)) {
            let message = "the first two columns are read as actions, and not as payoffs of a \
                           matrix; give the rows of a matrix labels";
            reading.warn("ambiguous_layout", message);
        }
        let places =
            || columns.into_iter().flat_map(|at| self.rows.iter().map(move |&row| (row, at)));
        let (mut notation, mut collector) =
            (Notation::new(cells.separator), Collector::new(limits));
        places().for_each(|(row, at)| notation.observe(grid.cell(row, at)));
        for (row, at) in places() {
            limits.effort.proceed()?;
            let number = notation.number(grid.cell(row, at), limits);
            let pushed = number.and_then(|number| collector.push_exact(&number));
            pushed.map_err(|error| error.at(cells.place(row, at)))?;
        }
        let mut players = [0, 1].map(|index| Player::numbered(index, 0));
        for (index, player) in players.iter_mut().enumerate() {
            player.actions = self.actions[index].iter().map(|&name| name.to_owned()).collect();
            if !heading(index).is_empty() && heading(0) != heading(1) {
                player.name = heading(index).to_owned();
            }
            let mut names = player.actions.iter().chain([&player.name]);
            names.try_for_each(|name| check_name(name, limits)).map_err(at_top)?;
        }
        NormalForm::new(players.into(), collector.numbers)
    }
}
