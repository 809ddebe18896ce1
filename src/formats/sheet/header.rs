//! Finding the header of a sheet, and what its columns hold.

use std::collections::HashMap;

use csv::StringRecord;

use super::{cell, fault, reader};
use crate::formats::text::quoted;
use crate::game::InputError;

/// The header is looked for in this many bytes, and among this many lines that might be one.
const SEARCHED_BYTES: usize = 1 << 18;
const SEARCHED_LINES: usize = 20;

/// The suffixes of the two payoffs that each side has at a target, in the order they are kept.
pub(super) const STATES: [&str; 2] = ["covered", "uncovered"];

/// What a column holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Name,
    Floor,
    Cap,
    /// An index into [`STATES`].
    Defender(usize),
    Attacker(String, usize),
    Notes,
}

impl Role {
    /// Case, and what separates the words, make no difference.
    pub(super) fn of(heading: &str) -> Option<Self> {
        let heading = cell::name(heading);
        let is_gap = |c: char| c.is_whitespace() || "_-.:()[]".contains(c);
        let plain = |text: &str| text.replace(is_gap, "").to_lowercase();
        match plain(heading).as_str() {
            "name" | "target" | "targetname" => return Some(Self::Name),
            "mincoverage" | "minimumcoverage" | "min" | "floor" => return Some(Self::Floor),
            "maxcoverage" | "maximumcoverage" | "max" | "cap" => return Some(Self::Cap),
            "note" | "notes" | "comment" | "comments" | "remarks" | "description" => {
                return Some(Self::Notes);
            }
            _ => {}
        }
        // "uncovered" is tried first, since it ends in "covered".
        let (state, owner) = [1, 0]
            .into_iter()
            .find_map(|state| {
                let word = STATES[state];
                let trimmed = heading.trim_end_matches(is_gap);
                let (owner, end) =
                    trimmed.split_at_checked(trimmed.len().checked_sub(word.len())?)?;
                end.eq_ignore_ascii_case(word).then_some((state, owner))
            })
            .or_else(|| {
                let (start, owner) = heading.split_once(is_gap)?;
                let state = STATES.iter().position(|word| start.eq_ignore_ascii_case(word))?;
                Some((state, owner.trim_matches(is_gap)))
            })?;
        Some(match plain(owner).as_str() {
            "" | "defender" => Self::Defender(state),
            _ => {
                let owner = owner.trim_end_matches(|c: char| is_gap(c) && !")]".contains(c));
                Self::Attacker(owner.to_owned(), state)
            }
        })
    }
}

/// Where the table starts in a text, and what separates its cells.
pub(in crate::formats) struct Layout {
    pub(super) offset: usize,
    pub(super) separator: u8,
}

impl Layout {
    /// Takes the line and separator that give the most known headings, so a title may come first.
    pub(in crate::formats) fn find(text: &str) -> Option<Self> {
        let text = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
        let likely = |line: &&str| line.contains('"') || line.to_lowercase().contains("covered");
        let (mut best, mut most) = (None, 1);
        for line in text.split(['\n', '\r']).filter(likely).take(SEARCHED_LINES) {
            let offset = line.as_ptr().addr() - text.as_ptr().addr();
            for separator in
                b",;\t|".iter().copied().filter(|&mark| line.contains(char::from(mark)))
            {
                let Some(Ok(row)) = reader(&text[offset..], separator).into_records().next() else {
                    continue;
                };
                let known = row.iter().filter_map(Role::of).count();
                if known > most {
                    (best, most) = (Some(Self { offset, separator }), known);
                }
            }
        }
        best
    }
}

/// The column of everything that a sheet gives.
pub(super) struct Columns {
    pub(super) name: usize,
    pub(super) floor: Option<usize>,
    pub(super) cap: Option<usize>,
    pub(super) defender: [usize; 2],
    pub(super) attackers: Vec<(String, [usize; 2])>,
    /// The columns that hold numbers.
    pub(super) numeric: Vec<usize>,
}

impl Columns {
    /// An unknown heading is refused, since it may be a misspelt floor or cap.
    pub(super) fn new(header: &StringRecord) -> Result<Self, InputError> {
        let (mut columns, mut attackers, mut numeric) = (HashMap::new(), Vec::new(), Vec::new());
        for (column, heading) in header.iter().enumerate() {
            let role = match Role::of(heading) {
                None if heading.trim().is_empty() => continue,
                Some(Role::Notes) => continue,
                Some(Role::Attacker(name, state)) => {
                    let key = name.to_lowercase();
                    if !columns.contains_key(&Role::Attacker(key.clone(), 1 - state)) {
                        attackers.push(name);
                    }
                    Role::Attacker(key, state)
                }
                Some(role) => role,
                None => {
                    let message = format!(
                        "unknown column {}; the columns are name, covered, uncovered, \
                         ATTACKER covered, ATTACKER uncovered, min_coverage, max_coverage and notes",
                        quoted(heading)
                    );
                    return Err(InputError::new("unknown_field", message));
                }
            };
            if role != Role::Name {
                numeric.push(column);
            }
            if columns.insert(role, column).is_some() {
                let message = format!("the column {} repeats an earlier one", quoted(heading));
                return Err(InputError::new("duplicate_field", message));
            }
        }
        let find = |role: Role, heading: &str| {
            let missing = || fault(format!("the header has no column {}", quoted(heading)));
            columns.get(&role).copied().ok_or_else(missing)
        };
        let pair = |name: String| {
            let column = |state: usize| {
                let role = Role::Attacker(name.to_lowercase(), state);
                find(role, &format!("{name} {}", STATES[state]))
            };
            let pair = [column(0)?, column(1)?];
            Ok((name, pair))
        };
        if attackers.is_empty() {
            return Err(fault(
                "no attacker: add columns such as \"thief covered\" and \"thief uncovered\"",
            ));
        }
        Ok(Self {
            name: find(Role::Name, "name")?,
            floor: columns.get(&Role::Floor).copied(),
            cap: columns.get(&Role::Cap).copied(),
            defender: [find(Role::Defender(0), STATES[0])?, find(Role::Defender(1), STATES[1])?],
            attackers: attackers.into_iter().map(pair).collect::<Result<_, InputError>>()?,
            numeric,
        })
    }
}
