//! The names of the players and of their actions, from what stands around a block.

use super::blocks::Block;
use super::{Cells, cell, header};
use crate::formats::Reading;
use crate::formats::orientation::Frame;
use crate::formats::text::{listed, quoted};
use crate::game::Player;

pub(super) fn frame(cells: &Cells, block: &Block, columns: usize, caption: String) -> Frame {
    let header = block.header.as_ref();
    let corner = header.and_then(|header| header::players(&header.corner));
    let names = header.map(|header| header.names.clone()).filter(|names| names.len() == columns);
    Frame {
        caption,
        shape: [block.rows.len(), columns],
        players: corner.or_else(|| margins(cells, block)),
        actions: [block.labels(cells), names],
    }
}

/// The players of a note that is no more than a corner, such as `Shop \ Rival`.
pub(super) fn in_note(note: &str) -> Option<[String; 2]> {
    let is_short = |name: &String| name.split_whitespace().count() < 3;
    header::players(note).filter(|names| note.contains('\\') && names.iter().all(is_short))
}

/// The players, numbered where the frame has no names.
pub(super) fn players(frame: &Frame, reading: &mut Reading) -> [Player; 2] {
    [0, 1].map(|index| {
        let mut player = Player::numbered(index, frame.shape[index]);
        if let Some(actions) = &frame.actions[index] {
            let (side, names) = (["rows", "columns"][index], actions.iter().map(|a| quoted(a)));
            reading.say(format!("The {side} are {}.", listed(names)));
            player.actions.clone_from(actions);
        }
        if let Some(names) = &frame.players {
            player.name.clone_from(&names[index]);
        }
        player
    })
}

/// The players' names as textbooks place them: left of the labels, and above the header.
pub(super) fn margins(cells: &Cells, block: &Block) -> Option<[String; 2]> {
    let start = block.rows[0].start;
    let (column, above) = cells.filled(block.caption.filter(|_| cells.are_aligned())?).next()?;
    let margin = start.checked_sub(2).filter(|_| column >= start)?;
    let left = block.rows.iter().map(|row| cells.grid.cell(row.index, margin));
    let [left] = left.filter(|cell| !cell.is_empty()).collect::<Vec<_>>()[..] else { return None };
    Some([left, above].map(|name| cell::name(name).to_owned()))
}
