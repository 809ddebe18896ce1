//! The blocks of a matrix, into a game of two players.

use super::blocks::{self, Block};
use super::body::Body;
use super::cell::Kind;
use super::header::{self, Fit, counts};
use super::{Cells, fault, payoffs, skipped};
use crate::error::InputError;
use crate::formats::sheet::cell;
use crate::formats::sides::{self, Side};
use crate::formats::text::{check_name, listed, quoted};
use crate::formats::{Limits, Reading, table};
use crate::game::{NormalForm, Player};

pub(super) fn read(
    cells: &Cells,
    kind: Kind,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<NormalForm, InputError> {
    let mut body = Body::find(cells, kind, limits, reading)?;
    let Some(first) = body.rows.first().map(|row| cells.grid.place(row.index)) else {
        return Err(fault("no row holds payoffs").at(cells.grid.place(0)));
    };
    let blocks = blocks::find(cells, &mut body);
    skipped::check(cells, &body, &blocks, reading)?;
    if kind == Kind::Singles && body.size.is_none() && (body.rows.len() < 2 || body.width < 2) {
        let message = "a matrix of single numbers needs two rows and two columns, or a size line";
        return Err(fault(message).at(first));
    }
    let blocks = blocks::arrange(cells, &body, blocks, reading)?;
    for block in &blocks {
        body.check(cells, &block.rows, reading)?;
        block.check_names(cells, reading)?;
    }
    check_header(cells, &body, &blocks[0], reading);
    payoffs::check_marks(cells, &body, reading);

    let is_spread = blocks[0].fit() == Fit::Spread;
    let shape = [blocks[0].rows.len(), body.width / if is_spread { 2 } else { 1 }];
    limits.table(&shape).map_err(|error| error.at(&first))?;
    let numbers = payoffs::read(cells, &body, limits)?;
    let count = shape[0] * shape[1];
    let numbers = match &blocks[..] {
        [upper, lower] => {
            let is_swapped = order_blocks(cells, &body, [upper, lower], reading);
            table::rotated(numbers, if is_swapped { count } else { 0 })
        }
        [block] if is_spread || kind == Kind::Pairs => {
            let unit = if is_spread { "two cells hold" } else { "cell holds" };
            reading.say(format!("From {first} on, each {unit} a payoff for each player."));
            let is_swapped = match &block.halves {
                Some(names) => sides::are_swapped(names, reading),
                None => {
                    reading.say("The row player's comes first.");
                    false
                }
            };
            table::rotated(table::by_player(&numbers, 2), if is_swapped { count } else { 0 })
        }
        _ => {
            reading.say(format!("The row player's payoffs start at {first}."));
            table::zero_sum(&numbers, limits, reading)?
        }
    };
    let players = players(cells, &blocks[0], shape, reading);
    for name in players.iter().flat_map(|player| player.actions.iter().chain([&player.name])) {
        check_name(name, limits).map_err(|error| error.at(&first))?;
    }
    if cells.is_labelled(blocks[0].rows[0]) {
        warn_of_sums(&players, &numbers.doubles()[..count], reading);
    }
    NormalForm::new(players.into(), numbers)
}

/// Warns if the row player's payoffs in the last row or column are the sums of the others.
fn warn_of_sums(players: &[Player; 2], payoffs: &[f64], reading: &mut Reading) {
    let shape = players.each_ref().map(|player| player.actions.len());
    for (player, [along, across]) in [[shape[1], 1], [1, shape[1]]].into_iter().enumerate() {
        let last = shape[player] - 1;
        let at = |action: usize, other: usize| payoffs[action * along + other * across];
        let adds_up = |other: usize| {
            let sum: f64 = (0..last).map(|action| at(action, other)).sum();
            (sum - at(last, other)).abs() <= 1e-9 * sum.abs()
        };
        let mut others = 0..shape[1 - player];
        if last > 1
            && others.clone().filter(|&o| at(last, o) != 0.0).count() > 1
            && others.all(adds_up)
        {
            let message = format!(
                "{} is read as an action, though its payoffs are the sums of the others; remove \
                 it if it is a total",
                quoted(&players[player].actions[last])
            );
            reading.warn("possible_total", message);
        }
    }
}

/// Says whose each block is, and tells whether the row player's is the second.
fn order_blocks(cells: &Cells, body: &Body, blocks: [&Block; 2], reading: &mut Reading) -> bool {
    let captions = blocks.map(|block| {
        let corner = block.header.as_ref().map(|header| header.corner.clone());
        let names_a_side = |text: &String| Side::of(text).is_some();
        block
            .caption
            .map(|index| cells.text(index))
            .filter(names_a_side)
            .or(corner)
            .unwrap_or_default()
    });
    let [upper, lower] = blocks.map(|block| cells.grid.place(block.rows[0].index));
    // With two labels, each row might be one profile, and each block one action of the row player.
    let first = blocks[1].rows[0];
    let labels = cells.filled(first.index).take_while(|&(column, _)| column < first.start).count();
    let is_bare = labels == 0 || labels > 1 && cells.are_aligned();
    if is_bare && blocks[1].caption.is_none() && blocks[1].header.is_none() && body.size.is_none() {
        let message = format!(
            "the blank line above {lower} is taken to end the row player's block; start the file \
             with its size, \"{} {}\", to say so, or remove the blank line from a single matrix",
            blocks[0].rows.len(),
            body.width
        );
        reading.warn("ambiguous_layout", message);
    }
    let is_swapped = sides::are_swapped(&captions, reading);
    let [rows, columns] = if is_swapped { [lower, upper] } else { [upper, lower] };
    reading.say(format!(
        "The row player's payoffs start at {rows}, and the column player's at {columns}."
    ));
    is_swapped
}

/// Warns of numbers that may be names, of names that may be payoffs, and of a name with no column.
fn check_header(cells: &Cells, body: &Body, block: &Block, reading: &mut Reading) {
    let (grid, first) = (cells.grid, block.rows[0]);
    let Some(header) = &block.header else {
        if body.width > 2 && body.size.is_none() && counts(grid.row(first.index).skip(first.start))
        {
            let message = format!(
                "{} is read as payoffs; remove it if it only numbers the columns",
                grid.place(first.index)
            );
            reading.warn("ambiguous_layout", message);
        }
        return;
    };
    if header.is_doubtful(cells.is_labelled(first)) {
        let message = format!(
            "the numbers at {} are read as names of columns, and not as payoffs",
            grid.place(header.index)
        );
        reading.warn("ambiguous_layout", message);
    }
    let beyond = cells.filled(header.index).find(|&(column, _)| column >= first.start + body.width);
    if let Some((_, name)) = beyond.filter(|_| cells.are_aligned()) {
        reading.warn(
            "ignored_columns",
            format!("the column {} holds no payoffs, and is ignored", quoted(name)),
        );
    }
}

/// The players, with whatever names stand around the block.
fn players(cells: &Cells, block: &Block, shape: [usize; 2], reading: &mut Reading) -> [Player; 2] {
    let columns = block.header.as_ref().map(|header| header.names.clone());
    let actions = [block.labels(cells), columns.filter(|names| names.len() == shape[1])];
    let mut players = [0, 1].map(|index| Player::numbered(index, shape[index]));
    for ((player, actions), side) in players.iter_mut().zip(actions).zip(["rows", "columns"]) {
        let Some(actions) = actions else { continue };
        reading.say(format!("The {side} are {}.", listed(actions.iter().map(|name| quoted(name)))));
        player.actions = actions;
    }
    let corner = block.header.as_ref().and_then(|header| header::players(&header.corner));
    if let Some([rows, columns]) = corner.or_else(|| margins(cells, block)) {
        (players[0].name, players[1].name) = (rows, columns);
    }
    players
}

/// The players' names as textbooks place them: left of the labels, and above the header.
fn margins(cells: &Cells, block: &Block) -> Option<[String; 2]> {
    let start = block.rows[0].start;
    let (column, above) = cells.filled(block.caption.filter(|_| cells.are_aligned())?).next()?;
    let margin = start.checked_sub(2).filter(|_| column >= start)?;
    let left = block.rows.iter().map(|row| cells.grid.cell(row.index, margin));
    let [left] = left.filter(|cell| !cell.is_empty()).collect::<Vec<_>>()[..] else { return None };
    Some([left, above].map(|name| cell::name(name).to_owned()))
}
