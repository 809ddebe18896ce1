//! The blocks of a matrix, into a game of two players.

use super::blocks::{self, Block};
use super::body::Body;
use super::cell::Kind;
use super::header::{self, Fit, counts};
use super::{Cells, Matrix, fault, names, owners, payoffs, skipped};
use crate::error::InputError;
use crate::formats::orientation::{Frame, Orientation};
use crate::formats::sides::Cast;
use crate::formats::text::{check_name, quoted};
use crate::formats::{Limits, Reading, table};
use crate::game::{NormalForm, Player};

pub(super) fn read(
    cells: &Cells,
    kind: Kind,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Matrix, InputError> {
    let mut body = Body::find(cells, kind, limits, reading)?;
    let Some(first) = body.rows.first().map(|row| cells.grid.place(row.index)) else {
        return Err(fault("no row holds payoffs").at(cells.grid.place(0)));
    };
    let blocks = blocks::find(cells, &mut body);
    let mut notes = cells.notes(skipped::check(cells, &body, &blocks, reading)?);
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
    let columns = body.width / if is_spread { 2 } else { 1 };
    limits.table(&[blocks[0].rows.len(), columns]).map_err(|error| error.at(&first))?;
    let (mut frame, orientation) = frame(cells, &blocks, columns, reading)?;
    frame.players = frame.players.or_else(|| notes.iter().find_map(|note| names::in_note(note)));
    let named = frame.players.as_ref().map(|names| names.each_ref().map(String::as_str));
    let cast = Cast::new(named.unwrap_or_default());
    let corners = blocks.iter().filter_map(|block| Some(block.header.as_ref()?.corner.clone()));
    notes.extend(corners.filter(|corner| header::players(corner).is_none()));
    notes.extend(blocks[0].halves.iter().flatten().cloned());

    let numbers = payoffs::read(cells, &body, limits)?;
    let count = frame.shape[0] * columns;
    let mut single = None;
    let (numbers, is_swapped) = match &blocks[..] {
        [upper, lower] => {
            upper.warn_of_shared_column(cells, lower, reading);
            let is_swapped = order_blocks(cells, &body, [upper, lower], &cast, reading);
            (orientation.apply(numbers, frame.shape), is_swapped)
        }
        [block] if is_spread || kind == Kind::Pairs => {
            let unit = if is_spread { "two cells hold" } else { "cell holds" };
            reading.say(format!("From {first} on, each {unit} a payoff for each player."));
            let is_swapped = match &block.halves {
                Some(names) => owners::are_swapped(&cast, std::slice::from_ref(names), reading),
                None => owners::are_pairs_swapped(&cast, &notes, reading),
            };
            let side = if is_swapped { "column" } else { "row" };
            reading.say(format!("The {side} player's comes first."));
            (table::by_player(&numbers, 2), is_swapped)
        }
        _ => {
            let owner = *single.insert(owners::of_single(&cast, &notes));
            reading.say(format!("The {owner} player's payoffs start at {first}."));
            (owners::zero_sum(&numbers, owner, limits, reading)?, false)
        }
    };
    let numbers = table::rotated(numbers, if is_swapped { count } else { 0 });
    owners::check_costs(&cast, &notes, single, numbers.doubles(), reading);
    let players = names::players(&frame, reading);
    for name in players.iter().flat_map(|player| player.actions.iter().chain([&player.name])) {
        check_name(name, limits).map_err(|error| error.at(&first))?;
    }
    if frame.actions[0].is_some() {
        warn_of_sums(&players, &numbers.doubles()[..count], reading);
    }
    let is_no_sheet =
        kind == Kind::Pairs || frame.actions.iter().all(Option::is_none) && !is_spread;
    Ok(Matrix { game: NormalForm::new(players.into(), numbers)?, single, is_no_sheet })
}

/// What stands around the block whose rows and columns are the game's, and how any other fits it.
fn frame(
    cells: &Cells,
    blocks: &[Block],
    columns: usize,
    reading: &mut Reading,
) -> Result<(Frame, Orientation), InputError> {
    let [upper, lower] = blocks else {
        return Ok((
            names::frame(cells, &blocks[0], columns, String::new()),
            Orientation::default(),
        ));
    };
    let [lines, corners] = owners::captions(cells, [upper, lower]);
    let mut frames = [0, 1].map(|at| {
        let caption = if corners[at].is_empty() { &lines[at] } else { &corners[at] };
        names::frame(cells, &blocks[at], columns, caption.clone())
    });
    let Some(orientation) = Orientation::of(&frames, reading) else {
        let message =
            "this block must have the same rows and columns as the one above, in the same order";
        return Err(fault(message).at(cells.grid.place(lower.top)));
    };
    Ok((std::mem::take(&mut frames[orientation.upright()]), orientation))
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
fn order_blocks(
    cells: &Cells,
    body: &Body,
    blocks: [&Block; 2],
    cast: &Cast,
    reading: &mut Reading,
) -> bool {
    let [upper, lower] = blocks.map(|block| cells.grid.place(block.rows[0].index));
    // With two labels, each row might be one profile, and each block one action of the row player.
    let first = blocks[1].rows[0];
    let labels = cells.filled(first.index).take_while(|&(column, _)| column < first.start).count();
    let is_bare = labels == 0 || labels > 1 && cells.are_aligned();
    let is_headed = blocks[1].caption.is_some() || blocks[1].header.is_some();
    if is_bare && !is_headed && body.size.is_none() && cells.are_loose() {
        let message = format!(
            "the blank line above {lower} is taken to end the row player's block; start the file \
             with its size, \"{} {}\", to say so, or remove the blank line from a single matrix",
            blocks[0].rows.len(),
            body.width
        );
        reading.warn("ambiguous_layout", message);
    }
    let is_swapped = owners::are_swapped(cast, &owners::captions(cells, blocks), reading);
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
        let may_be_names = body.width > 2 && body.size.is_none() && cells.are_loose();
        if may_be_names && counts(grid.row(first.index).skip(first.start)) {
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
