//! Whose payoffs a table holds, going by its name.
//!
//! The file's own names for the players count most, then words such as `row` or `attacker`, and
//! letters and digits least.

use std::{fmt, slice};

use super::Reading;
use super::captions::{COSTS, GAINS, has_any, words};
use super::text::quoted;

/// Words for the row player, and for the column player.
const POSITIONS: [&str; 2] = ["row rows", "column columns col cols"];
const ROLES: [&str; 2] = ["leader defender defence defense def", "follower attacker att"];

/// These tell only as a pair: `A` comes before `B`, and after `D`.
const TAGS: [[&str; 2]; 7] = [
    ["1 i one first", "2 ii two second"],
    ["0", "1"],
    ["a", "b"],
    ["r", "c"],
    ["l", "f"],
    ["d", "a"],
    ["us we our me my", "them they their"],
];

/// After these words a letter or a digit is a player's, which in `Scenario A` it is not.
const BEARERS: &str =
    "player players firm agent company country team matrix mat pi name of to for the";

/// Other words that leave a caption a plain statement of whose the payoffs are.
const FILLERS: &str = "table figure expected are is entries numbers";

/// One of two players.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Row,
    Column,
}

impl fmt::Display for Side {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == Self::Row { "row" } else { "column" })
    }
}

/// One way to tell the players apart, with the words for each.
struct Scale([String; 2]);

impl Scale {
    /// The one side that some words speak of.
    fn side(&self, words: &[String]) -> Option<Side> {
        match self.0.each_ref().map(|list| has_any(words, list)) {
            [true, false] => Some(Side::Row),
            [false, true] => Some(Side::Column),
            _ => None,
        }
    }

    /// Whether two captions put the column player first, if each speaks of another side.
    fn is_swapped(&self, [first, second]: &[Vec<String>; 2]) -> Option<bool> {
        let first = self.side(first)?;
        (first != self.side(second)?).then_some(first == Side::Column)
    }
}

/// What the two players of a file may be called.
pub(super) struct Cast {
    /// The words of their own names.
    names: String,
    strong: Vec<Scale>,
    weak: Vec<Scale>,
}

impl Default for Cast {
    fn default() -> Self {
        Self::new(["", ""])
    }
}

impl Cast {
    /// Takes the names of the row player and of the column player, which may be empty.
    pub(super) fn new(names: [&str; 2]) -> Self {
        let names = names.map(words);
        let mut own = apart(names.clone());
        let is_common = |word: &String| has_any(slice::from_ref(word), BEARERS);
        own.iter_mut().for_each(|words| words.retain(|word| !is_common(word)));
        let initial = |words: &Vec<String>| words.iter().flat_map(|w| w.chars()).take(1).collect();
        // Below `Attacker \ Defender`, the follower picks the row.
        let is_reversed = |lists: [&str; 2]| {
            let scale = Scale(lists.map(str::to_owned));
            let sides = own.each_ref().map(|words| scale.side(words));
            sides[0] != sides[1] && (sides[0] == Some(Side::Column) || sides[1] == Some(Side::Row))
        };
        let scale = |[rows, columns]: [&str; 2], is_reversed: bool| {
            Scale(if is_reversed { [columns, rows] } else { [rows, columns] }.map(str::to_owned))
        };
        let is_turned = is_reversed(POSITIONS);
        let strong = vec![
            Scale(own.each_ref().map(|words| words.join(" "))),
            scale(POSITIONS, is_turned),
            scale(ROLES, is_turned || is_reversed(ROLES)),
        ];
        let tags = TAGS.map(|tags| scale(tags, is_turned));
        let weak = [Scale(own.each_ref().map(initial))].into_iter().chain(tags).collect();
        Self { names: names.concat().join(" "), strong, weak }
    }

    /// Whether two captions put the column player first, if they show it.
    pub(super) fn is_swapped(&self, captions: [&str; 2]) -> Option<bool> {
        let words = apart(captions.map(|caption| self.words(caption)));
        let by_one = || match captions.map(|caption| self.named_by(caption)) {
            [Some(side), None] => Some(side == Side::Column),
            [None, Some(side)] => Some(side == Side::Row),
            _ => None,
        };
        let by_tags = || self.weak.iter().find_map(|scale| scale.is_swapped(&words));
        self.is_plainly_swapped(captions).or_else(by_one).or_else(by_tags)
    }

    /// The same, if each caption has a name or a role, and not just a letter.
    pub(super) fn is_plainly_swapped(&self, captions: [&str; 2]) -> Option<bool> {
        let words = apart(captions.map(|caption| self.words(caption)));
        self.strong.iter().find_map(|scale| scale.is_swapped(&words))
    }

    /// The players that a text speaks of, in its order.
    pub(super) fn mentions(&self, text: &str) -> Vec<Side> {
        let words = self.words(text);
        let side = |at: usize| {
            let is_tag = at > 0 && words[at - 1] == "player";
            let mut scales = self.strong.iter().chain(self.weak[1..].iter().filter(|_| is_tag));
            scales.find_map(|scale| scale.side(&words[at..=at]))
        };
        (0..words.len()).filter_map(side).collect()
    }

    /// The player of a caption such as `Payoffs to the attacker`, which says nothing else.
    pub(super) fn named_by(&self, caption: &str) -> Option<Side> {
        let is_plain = |word: &[String]| {
            word[0].len() < 3
                || [BEARERS, FILLERS, GAINS, COSTS, &self.names].iter().any(|l| has_any(word, l))
                || self.strong.iter().any(|scale| scale.side(word).is_some())
        };
        let sides = self.mentions(caption);
        let side = *sides.first()?;
        // Until `Player 0` or `Player 2` shows how they are counted, `Player 1` may be either.
        let words = self.words(caption);
        let is_counted = has_any(&words, "1") && !has_any(&[String::from("1")], &self.names);
        let is_open = is_counted && self.strong.iter().all(|scale| scale.side(&words).is_none());
        (!is_open && sides.iter().all(|&other| other == side) && words.chunks(1).all(is_plain))
            .then_some(side)
    }

    /// The words of a caption, without the letters and digits that count something else.
    fn words(&self, caption: &str) -> Vec<String> {
        let words = words(caption);
        let counts = |&at: &usize| {
            let bears = |before: &[String]| {
                before[0].chars().count() == 1
                    || [BEARERS, GAINS, COSTS, &self.names].iter().any(|list| has_any(before, list))
            };
            words[at].len() > 2 || at == 0 || bears(&words[at - 1..at])
        };
        (0..words.len()).filter(counts).map(|at| words[at].clone()).collect()
    }
}

/// Two lists of words, less those that they share.
fn apart([mut first, mut second]: [Vec<String>; 2]) -> [Vec<String>; 2] {
    first.retain(|word| {
        let shared = second.iter().position(|other| other == word);
        shared.map(|at| second.remove(at)).is_none()
    });
    [first, second]
}

/// Warns that two names, of which one may be empty, do not show whose payoffs they head.
pub(super) fn warn_of_order(names: [&str; 2], reading: &mut Reading) {
    let message = format!(
        "{} cannot be matched to the players, so the first payoffs are taken as the row player's; \
         if they are two players', call them \"row\" and \"column\", or \"leader\" and \"follower\"",
        shown(names)
    );
    reading.warn("player_order", message);
}

/// Those of two names that are not empty, for a message.
pub(super) fn shown(names: [&str; 2]) -> String {
    let names = names.into_iter().filter(|name| !name.is_empty());
    names.map(quoted).collect::<Vec<_>>().join(" and ")
}
