//! Names that Gambit can read.
//!
//! It takes only printable ASCII with single spaces inside, and misreads backslashes. A game with
//! any other name is written with its text percent-encoded, and its title says so.

use std::borrow::Cow;

use percent_encoding::{percent_decode_str, percent_encode_byte};

use crate::game::NormalForm;

/// The end of such a title. The comment will not do: older readers look for the leader in all of it.
const MARK: &str = "[percent-encoded]";

/// Whether Gambit reads the byte at this place of a name as itself.
fn fits_name(name: &[u8], at: usize) -> bool {
    match name[at] {
        b' ' => at > 0 && name.get(at + 1).is_some_and(|&next| next != b' '),
        byte => byte.is_ascii_graphic() && byte != b'\\',
    }
}

/// A title may also have any spaces, and several lines.
fn fits_title(title: &[u8], at: usize) -> bool {
    matches!(title[at], b' ' | b'\n') || fits_name(title, at)
}

/// How one file spells its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Plain,
    Encoded,
}

impl Spelling {
    /// Plain, unless that would lose something.
    pub(super) fn for_game(game: &NormalForm) -> Self {
        let title = game.title().unwrap_or("");
        let players = game.players().iter();
        let mut names = players.flat_map(|player| player.actions.iter().chain([&player.name]));
        let plain = names.all(|name| (0..name.len()).all(|at| fits_name(name.as_bytes(), at)))
            && (0..title.len()).all(|at| fits_title(title.as_bytes(), at))
            && !title.ends_with(MARK);
        if plain { Self::Plain } else { Self::Encoded }
    }

    /// The spelling of a file with this title, and the title without the mark.
    pub(super) fn of_title(title: &str) -> (Self, &str) {
        match title.strip_suffix(MARK) {
            Some(rest) => (Self::Encoded, rest.strip_suffix(' ').unwrap_or(rest)),
            None => (Self::Plain, title),
        }
    }

    pub(super) fn name(self, name: &str) -> Cow<'_, str> {
        match self {
            Self::Plain => name.into(),
            Self::Encoded => encode(name, fits_name).into(),
        }
    }

    pub(super) fn title(self, title: &str) -> Cow<'_, str> {
        match self {
            Self::Plain => title.into(),
            Self::Encoded if title.is_empty() => MARK.into(),
            Self::Encoded => format!("{} {MARK}", encode(title, fits_title)).into(),
        }
    }

    /// What a label stands for. One that encodes no text was typed since, and stands for itself.
    pub(super) fn meaning(self, label: String) -> String {
        match self {
            Self::Plain => label,
            Self::Encoded => {
                percent_decode_str(&label).decode_utf8().map(Cow::into_owned).unwrap_or(label)
            }
        }
    }
}

fn encode(text: &str, fits: fn(&[u8], usize) -> bool) -> String {
    let mut encoded = String::with_capacity(text.len());
    for (at, byte) in text.bytes().enumerate() {
        if byte != b'%' && fits(text.as_bytes(), at) {
            encoded.push(byte.into());
        } else {
            encoded += percent_encode_byte(byte);
        }
    }
    encoded
}
