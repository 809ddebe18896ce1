//! The headings that firstmover writes, in which any text may be an attacker's name.

use super::cell;

/// The suffixes of the two payoffs that each side has at a target, in the order they are kept.
pub(super) const STATES: [&str; 2] = ["covered", "uncovered"];

/// The suffixes of the low and the high end of an interval. The first pair is the one written.
pub(super) const ENDS: [[&str; 2]; 3] = [["low", "high"], ["min", "max"], ["minimum", "maximum"]];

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
        Self::of_text(cell::name(heading))
    }

    fn of_text(heading: &str) -> Option<Self> {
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
                Some((state, without_suffix(heading.trim_end_matches(is_gap), STATES[state])?))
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

    /// The same for all headings that differ only in the case of the attacker's name.
    pub(super) fn key(&self) -> Self {
        match self {
            Self::Attacker(name, state) => Self::Attacker(name.to_lowercase(), *state),
            other => other.clone(),
        }
    }
}

/// A heading that is a payoff's, followed by a word for one end of an interval.
pub(super) struct End {
    pub(super) payoff: Role,
    /// 0 for the low end, and 1 for the high one.
    pub(super) side: usize,
    /// The heading that the other end would have.
    pub(super) partner: String,
}

impl End {
    pub(super) fn of(heading: &str) -> Option<Self> {
        let heading = cell::name(heading);
        let trimmed = heading.trim_end_matches(is_gap);
        ENDS.iter().flat_map(|words| [(words, 0), (words, 1)]).find_map(|(words, side)| {
            let stem = without_suffix(trimmed, words[side])?;
            let payoff = Role::of_text(stem.trim_end_matches(|c| is_gap(c) || c == ','))?;
            let partner = [stem, words[1 - side], &heading[trimmed.len()..]].concat();
            let is_payoff = matches!(payoff, Role::Defender(_) | Role::Attacker(..));
            is_payoff.then_some(Self { payoff, side, partner })
        })
    }
}

fn is_gap(character: char) -> bool {
    character.is_whitespace() || "_-.:()[]".contains(character)
}

fn without_suffix<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (stem, end) = text.split_at_checked(text.len().checked_sub(word.len())?)?;
    end.eq_ignore_ascii_case(word).then_some(stem)
}
