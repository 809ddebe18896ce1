//! The caller's word on what a sheet's columns hold: `HEADING=ROLE`, with commas between.

use super::heading::Meaning;
use super::payoff::{self, Side};
use super::words;
use crate::error::InputError;
use crate::formats::ReadOptions;
use crate::formats::limits::at_most;
use crate::formats::text::{listed, quoted};

const MAX_ENTRIES: usize = 1_000;

/// The role of a column or a row that is left out, and of a row that is a target after all.
pub(super) const IGNORE: &str = "ignore";
const KEEP: &str = "keep";

/// Pairs of a heading and a role.
#[derive(Default)]
pub(super) struct Mapping(Vec<[String; 2]>);

/// A mapping as it bears on one header.
pub(super) struct Applied<'a> {
    /// For each column, the heading to read in place of its own.
    pub(super) roles: Vec<Option<String>>,
    /// The entries that name no column.
    others: Vec<&'a [String; 2]>,
}

fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_option", message).at("columns")
}

/// Case and spacing make no difference.
fn same(one: &str, other: &str) -> bool {
    let letters = |text: &str| text.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
    one.len().abs_diff(other.len()) < 100 && letters(one) == letters(other)
}

impl Mapping {
    /// Takes a list, or a JSON object for headings that hold a comma.
    pub(super) fn new(options: &ReadOptions) -> Result<Self, InputError> {
        let text = options.columns.as_deref().unwrap_or("").trim();
        let entries: Vec<[String; 2]> = if text.starts_with('{') {
            let object: std::collections::BTreeMap<String, String> = serde_json::from_str(text)
                .map_err(|error| {
                    fault(format!("columns is not a JSON object of texts: {error}"))
                })?;
            object.into_iter().map(Into::into).collect()
        } else {
            let entry = |entry: &str| match entry.rsplit_once('=') {
                Some((heading, role)) => Ok([heading, role].map(|text| text.trim().to_owned())),
                None => Err(fault(format!(
                    "{} is not HEADING=ROLE, as in \"Loss=defender uncovered, Site=name\"",
                    quoted(entry.trim())
                ))),
            };
            let entries = text.split([',', ';', '\n']).filter(|entry| !entry.trim().is_empty());
            entries.map(entry).collect::<Result<_, _>>()?
        };
        at_most(entries.len(), MAX_ENTRIES, "entries in columns")?;
        Ok(Self(entries))
    }

    /// An entry may name a column by its number, as `#3`, or give a whole party its side, as
    /// `city=defender`. One whose heading comes second is understood too.
    pub(super) fn apply(&self, headings: &[String]) -> Applied<'_> {
        let mut applied = Applied { roles: vec![None; headings.len()], others: Vec::new() };
        for entry @ [key, role] in &self.0 {
            let headed = |key: &str| {
                let is_it = |&at: &usize| same(&headings[at], key) || key == format!("#{}", at + 1);
                (0..headings.len()).filter(is_it).collect::<Vec<_>>()
            };
            let with = |role: &String, at: Vec<usize>| -> Vec<(usize, String)> {
                at.into_iter().map(|at| (at, role.clone())).collect()
            };
            let found =
                [with(role, headed(key)), party(headings, key, role), party(headings, role, key)];
            let found =
                found.into_iter().chain([with(key, headed(role))]).find(|at| !at.is_empty());
            match found {
                Some(found) => {
                    found.into_iter().for_each(|(at, role)| applied.roles[at] = Some(role))
                }
                None => applied.others.push(entry),
            }
        }
        applied
    }
}

/// The headings of a party's payoffs, each with the word for its side put first.
fn party(headings: &[String], party: &str, side: &str) -> Vec<(usize, String)> {
    let side = match payoff::side_of(&side.to_lowercase()) {
        Some(Side::Defender) => "defender",
        Some(Side::Attacker) => "attacker",
        None => return Vec::new(),
    };
    let party = format!(" {} ", words::plain(party));
    let is_its = |(_, heading): &(usize, &String)| {
        format!(" {} ", words::plain(heading)).contains(&party)
            && Meaning::of(heading).payoff().is_some()
    };
    let found = headings.iter().enumerate().filter(is_its);
    found.map(|(at, heading)| (at, format!("{side} {heading}"))).collect()
}

impl Applied<'_> {
    /// The headings, each replaced by its role if it was given one.
    pub(super) fn read<'a>(&'a self, headings: &'a [String]) -> Vec<&'a str> {
        let roles = self.roles.iter().zip(headings);
        roles.map(|(role, own)| role.as_deref().unwrap_or(own)).collect()
    }

    /// Refuses a role that means nothing, and an entry that names neither a column nor a row.
    pub(super) fn check(
        &self,
        headings: &[String],
        is_label: impl Fn(&dyn Fn(&str) -> bool) -> bool,
    ) -> Result<(), InputError> {
        let is_unknown =
            |role: &&String| !same(role, IGNORE) && matches!(Meaning::of(role), Meaning::Unknown);
        if let Some(role) = self.roles.iter().flatten().find(is_unknown) {
            return Err(fault(format!(
                "{} is not a role; the roles are name, defender covered, defender uncovered, \
                 ATTACKER covered, ATTACKER uncovered, value, type, probability, min_coverage, \
                 max_coverage, longitude, latitude and ignore",
                quoted(role)
            )));
        }
        for [key, role] in &self.others {
            if !((same(role, IGNORE) || same(role, KEEP)) && is_label(&|label| same(label, key))) {
                let found = listed(headings.iter().filter(|h| !h.is_empty()).map(|h| quoted(h)));
                let key = quoted(key);
                return Err(fault(format!("the sheet has no column {key}; it has {found}")));
            }
        }
        Ok(())
    }

    /// Whether the caller says that the row with this name is a target, or that it is none.
    pub(super) fn keeps(&self, label: &str) -> Option<bool> {
        self.others.iter().find(|[key, _]| same(key, label)).map(|[_, role]| same(role, KEEP))
    }
}
