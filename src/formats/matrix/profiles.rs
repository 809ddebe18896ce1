//! Telling a list with a row for each pair of actions: the two actions, and then the payoffs.

use std::collections::HashMap;
use std::ops::Range;

use super::cell::{self, is_number, is_payoff};
use super::header::counts;
use super::{Cells, fault};
use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::sides::Cast;
use crate::formats::text::quoted;

/// The headings of a column that only counts the rows, as pandas writes one.
const INDICES: [&str; 4] = ["", "unnamed: 0", "index", "id"];

/// Where the parts of such a list are.
pub(super) struct Layout<'a> {
    /// The rows of the profiles. Above them may be a header, and titles above that.
    pub(super) body: Range<usize>,
    /// The columns of the two actions, and of one payoff or two.
    pub(super) columns: Range<usize>,
    pub(super) headings: Option<Vec<&'a str>>,
}

/// The actions of such a list, and the row of each profile in the order of a table.
pub(super) struct Profiles<'a> {
    pub(super) layout: Layout<'a>,
    pub(super) actions: [Vec<&'a str>; 2],
    pub(super) rows: Vec<usize>,
}

impl<'a> Layout<'a> {
    fn find(cells: &Cells<'a>) -> Option<Self> {
        let grid = cells.grid;
        let width = grid.width(grid.height().checked_sub(1)?);
        (3..=5).contains(&width).then_some(())?;
        let is_profile =
            |&row: &usize| grid.width(row) == width && is_number(grid.cell(row, width - 1));
        let body = (0..grid.height()).rev().take_while(is_profile).last()?..grid.height();
        let mut headings = None;
        let mut first = 0;
        if let Some(header) = body.start.checked_sub(1) {
            let mut names: Vec<&str> = grid.row(header).map(cell::name).collect();
            if !cells.are_aligned() && names.len() + 1 == width {
                names.insert(0, "");
            }
            let is_title = |row| {
                let mut filled = cells.filled(row).enumerate();
                filled.all(|(at, (_, cell))| !is_payoff(cell) && (at == 0 || !cells.are_aligned()))
            };
            (names.len() == width && (0..header).all(is_title)).then_some(())?;
            let is_index = INDICES.contains(&&*names[0].to_lowercase())
                && counts(body.clone().map(|row| grid.cell(row, 0)));
            first = usize::from(is_index);
            // Two blocks of two columns look the same, with the player's name before each row.
            if ["", "player", "side", "matrix"].contains(&&*names[first].to_lowercase()) {
                return None;
            }
            headings = Some(names.split_off(first));
        }
        let is_whole = |row| {
            (first + 2..width).all(|at| is_number(grid.cell(row, at)))
                && (headings.is_some() || row == 0 || !grid.after_blank(row))
        };
        let is_list = (3..=4).contains(&(width - first)) && body.clone().all(is_whole);
        is_list.then_some(Self { body, columns: first..width, headings })
    }

    /// The heading of the list's column `at`, or nothing.
    pub(super) fn heading(&self, at: usize) -> &'a str {
        self.headings.as_ref().and_then(|headings| headings.get(at)).map_or("", |heading| heading)
    }

    /// Whether the headings show that the first two columns are players.
    pub(super) fn names_players(&self) -> bool {
        let [actions, payoffs] = [[0, 1], [2, 3]].map(|pair| pair.map(|at| self.heading(at)));
        Cast::default().is_plainly_swapped(actions).is_some()
            || Cast::new(actions).is_plainly_swapped(payoffs).is_some()
    }
}

impl<'a> Profiles<'a> {
    /// None unless two columns hold each pair of their values once, or are plainly meant to.
    pub(super) fn find(cells: &Cells<'a>, limits: &Limits) -> Result<Option<Self>, InputError> {
        let Some(layout) = Layout::find(cells) else { return Ok(None) };
        let (mut actions, mut indices) = ([vec![], vec![]], [HashMap::new(), HashMap::new()]);
        let mut rows = Vec::new();
        for row in layout.body.clone() {
            limits.effort.proceed()?;
            let profile = [0, 1].map(|player| {
                let name = cell::name(cells.grid.cell(row, layout.columns.start + player));
                *indices[player].entry(name).or_insert_with(|| {
                    actions[player].push(name);
                    actions[player].len() - 1
                })
            });
            rows.push((profile, row));
        }
        rows.sort_unstable();
        let has_header = layout.headings.is_some();
        let are_words = |names: &Vec<&str>| !names.iter().any(|n| is_number(n) || n.is_empty());
        // Without a header, numbers are actions only if they count them, before two payoffs.
        let are_actions = |names: &Vec<&str>| {
            let are_counted = layout.columns.len() == 4 && counts(names.iter().copied());
            names.len() > 1 && (are_words(names) || has_header || are_counted)
        };
        let are_players = matches!(actions[0][..], [first, second]
            if !has_header && Cast::default().is_plainly_swapped([first, second]).is_some());
        if are_players || !actions.iter().all(are_actions) {
            return Ok(None);
        }
        let Some(error) = slip(cells, &actions, &rows) else {
            let rows = rows.into_iter().map(|(_, row)| row).collect();
            return Ok(Some(Self { layout, actions, rows }));
        };
        let both_repeat = actions.iter().all(|names| names.len() < rows.len());
        // Between spaces, two words may be one label of a matrix.
        let has_two_labels = cells.are_aligned() && actions.iter().all(are_words);
        let is_meant = both_repeat && (layout.names_players() || has_two_labels);
        if is_meant { Err(error) } else { Ok(None) }
    }
}

/// The first profile that is repeated, or else the first that is missing. The rows are sorted.
fn slip(
    cells: &Cells,
    actions: &[Vec<&str>; 2],
    rows: &[([usize; 2], usize)],
) -> Option<InputError> {
    let describe = |[first, second]: [usize; 2], what: &str, row: usize| {
        let [first, second] = [actions[0][first], actions[1][second]].map(quoted);
        let message = format!(
            "the row for {first} against {second} {what}: a list needs one row for each pair of \
             actions"
        );
        fault(message).at(cells.grid.place(row))
    };
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Some(describe(pair[1].0, "repeats", pair[1].1));
    }
    let profile = |at: usize| [at / actions[1].len(), at % actions[1].len()];
    let missing = (0..rows.len()).find(|&at| rows[at].0 != profile(at)).unwrap_or(rows.len());
    (profile(missing)[0] < actions[0].len())
        .then(|| describe(profile(missing), "is missing", rows[missing.saturating_sub(1)].1))
}
