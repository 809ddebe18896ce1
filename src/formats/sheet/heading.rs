//! What a heading says, by itself, that its column holds.

use super::cell;
use super::payoff::{self, Payoff, Side};
use super::role::Role;
use super::words::{self, among};

/// A heading longer than this is a sentence, unless it has the form that firstmover writes.
pub(super) const LONGEST: usize = 200;

pub(super) const PLACES: &str = "target targets site sites location asset assets place facility node label \
                      cell building station airport flight host item object";
const IDS: &str = "id no nr num number index idx key code t i";
const KINDS: &str = "type class profile group kind category name id of";
const AREAS: &str = "zone area region sector district";
const WEIGHTS: &str = "probability probabilities prob probs prior priors weight weights \
                       likelihood chance frequency share proportion belief mix pi";
const LIMITS: [&str; 2] =
    ["min minimum floor lower least lb required", "max maximum cap upper most ub limit ceiling"];

/// What a column holds.
#[derive(Clone, Debug)]
pub(super) enum Meaning {
    /// The targets' names, perhaps.
    Name(Naming),
    /// The attacker that a row is about. `type` alone may as well be the target's.
    Type {
        is_sure: bool,
    },
    /// The weight of the attacker with these words in its name, or of the row's.
    Weight(String),
    /// 0 for the least coverage, and 1 for the most.
    Limit(usize),
    /// 0 for longitude or x, and 1 for latitude or y.
    Position(usize),
    Payoff(Payoff),
    /// Text for people, or what the caller asked to leave out.
    Notes,
    Unknown,
}

/// The kinds of column that may name the targets, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Mapped,
    Name,
    Place,
    Id,
    Area,
    /// Any other column of text, or one without a heading.
    Other,
}

impl Meaning {
    /// What a heading says by itself.
    pub(super) fn of(heading: &str) -> Self {
        match Role::of(heading) {
            Some(Role::Name) => return Self::Name(Naming::Name),
            Some(Role::Floor) => return Self::Limit(0),
            Some(Role::Cap) => return Self::Limit(1),
            Some(Role::Notes) => return Self::Notes,
            _ if heading == "#" => return Self::Name(Naming::Id),
            _ if heading.is_empty() || heading.len() > LONGEST => return Self::Unknown,
            _ => {}
        }
        let heading = cell::name(heading);
        let plain = words::plain(&words::without_unit(heading).0);
        let words: Vec<&str> = plain.split(' ').collect();
        let any = |list: &str| words.iter().any(|word| among(list, word));
        let all = |lists: &[&str]| words.iter().all(|w| lists.iter().any(|list| among(list, w)));
        let is_attacker = |word: &&str| payoff::side_of(word) == Some(Side::Attacker);
        let limit = (0..2).find(|&end| {
            any(LIMITS[end])
                && all(&[LIMITS[end], "coverage cov cover protection bound at prob probability"])
        });
        if let Some(end) = limit.filter(|_| !all(&["required limit most least upper lower"])) {
            return Self::Limit(end);
        }
        if let Some(payoff) = Payoff::of(heading, true) {
            return Self::Payoff(payoff);
        }
        let coordinates = ["longitude lon long lng x easting", "latitude lat y northing"];
        let axis = (0..2).find(|&axis| {
            any(coordinates[axis])
                && all(&[coordinates[axis], PLACES, "coord coordinate pos position gps decimal"])
        });
        if let Some(axis) = axis {
            return Self::Position(axis);
        }
        match words[..] {
            ["mincov"] => Self::Limit(0),
            ["maxcov"] => Self::Limit(1),
            ["p"] | ["p", "k"] => Self::Weight(String::new()),
            ["p" | "pr", who] => Self::Weight(payoff::who(who)),
            _ if any(WEIGHTS) => {
                let others = words.iter().filter(|word| !among(WEIGHTS, word));
                Self::Weight(payoff::who(&others.copied().collect::<Vec<_>>().join(" ")))
            }
            ["type" | "types" | "scenario" | "player" | "actor" | "threat"]
            | ["type", "name" | "id"]
            | ["threat", "actor" | "type"] => Self::Type { is_sure: false },
            _ if words.iter().any(is_attacker)
                && words.iter().all(|word| is_attacker(word) || among(KINDS, word)) =>
            {
                Self::Type { is_sure: true }
            }
            _ if all(&[PLACES, "name names of"]) || words.last() == Some(&"name") => {
                Self::Name(Naming::Place)
            }
            _ if all(&[PLACES, AREAS, IDS]) && any(IDS) => Self::Name(Naming::Id),
            _ if all(&[AREAS]) => Self::Name(Naming::Area),
            _ => Self::Unknown,
        }
    }

    pub(super) fn payoff(&self) -> Option<&Payoff> {
        if let Self::Payoff(payoff) = self { Some(payoff) } else { None }
    }
}

/// The known heading or word that an unknown heading may be a slip for.
pub(super) fn near_miss(heading: &str) -> Option<&'static str> {
    const HEADINGS: &str = "min_coverage max_coverage minimum_coverage maximum_coverage floor cap \
                            probability weight latitude longitude value";
    const WORDS: &str = "covered uncovered protected unprotected reward penalty coverage";
    let plain = words::plain(&words::without_unit(heading).0);
    let joined = plain.replace(' ', "");
    let whole = |known: &&str| words::is_near(&joined, &known.replace('_', ""));
    let word = |known: &&str| plain.split(' ').any(|word| words::is_near(word, known));
    let mut headings = HEADINGS.split_ascii_whitespace();
    let is_real = among("height eight values caps cape camp capex floors", &joined);
    headings.find(whole).or_else(|| WORDS.split(' ').find(word)).filter(|_| !is_real)
}
