//! The names by which further sheets refer to targets and places.

use std::collections::HashMap;

use crate::formats::sheet::cell;
use crate::game::Target;

/// The targets by name. Case counts only between names that differ in nothing else.
pub(super) struct Targets {
    pub(super) names: Vec<String>,
    index: HashMap<String, usize>,
}

impl Targets {
    pub(super) fn new(targets: &[Target]) -> Self {
        let names: Vec<String> = targets.iter().map(|target| target.name.clone()).collect();
        let lower = names.iter().map(|name| name.to_lowercase()).zip(0..);
        Self { index: lower.chain(names.iter().cloned().zip(0..)).collect(), names }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).or_else(|| self.index.get(&name.to_lowercase())).copied()
    }

    /// The targets or other names in a cell.
    pub(super) fn items<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        items(text, self.find(text).is_some())
    }
}

/// The places on a map. Each is spelt as the target that it is, or else as it first was.
pub(super) struct Places<'a> {
    pub(super) targets: &'a Targets,
    others: HashMap<String, String>,
}

impl<'a> Places<'a> {
    pub(super) fn new(targets: &'a Targets) -> Self {
        Self { targets, others: HashMap::new() }
    }

    pub(super) fn spelt(&mut self, name: &str) -> String {
        match self.targets.find(name) {
            Some(index) => self.targets.names[index].clone(),
            None => self.others.entry(name.to_lowercase()).or_insert_with(|| name.into()).clone(),
        }
    }
}

/// The names in a cell. Commas part them unless the cell is one name, or has another separator.
pub(super) fn items(text: &str, is_name: bool) -> impl Iterator<Item = &str> {
    let marks: &[char] = match text.contains([';', '\n', '|']) {
        _ if is_name => &[],
        true => &[';', '\n', '|'],
        false => &[','],
    };
    text.split(marks).map(cell::bare).filter(|name| !name.is_empty())
}
