//! JSON Patch (RFC 6902) on a game, in which a name may stand for an index.
//!
//! The crates for this work on `serde_json::Value`, which rounds long numbers and takes 32 bytes for
//! each. Here a value stays text until a path leads into it.

mod node;
mod path;

use std::borrow::Cow;

use self::node::{Node, Tools};
use self::path::Path;
use super::envelope::about;
use super::scanner::Scanner;
use super::values::duplicate;
use super::{missing, require};
use crate::error::InputError;
use crate::formats::pointer::Within;
use crate::formats::{Limits, Reading};

/// Is told of memory before it is used, and may refuse it.
pub(crate) type Room<'a> = &'a mut dyn FnMut(usize) -> Result<(), InputError>;

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Add,
    Remove,
    Replace,
    Move,
    Copy,
    Test,
}

const VERBS: [(&str, Verb); 6] = [
    ("add", Verb::Add),
    ("remove", Verb::Remove),
    ("replace", Verb::Replace),
    ("move", Verb::Move),
    ("copy", Verb::Copy),
    ("test", Verb::Test),
];

/// `from` and `value` are empty where the verb takes none.
struct Operation {
    verb: Verb,
    path: String,
    from: String,
    value: String,
}

/// Changes to a game, in order.
#[derive(Default)]
pub(crate) struct Patch(Vec<Operation>);

fn fault(message: impl Into<String>) -> InputError {
    InputError::new("invalid_patch", message)
}

impl Patch {
    pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Self, InputError> {
        let most = scanner.limits.actions;
        let operations = scanner.entries(most, "operations", |scanner, _| Operation::read(scanner));
        operations.map(Self).map_err(about("invalid_patch"))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// About the length of its text.
    #[cfg(feature = "server")]
    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().map(|own| own.path.len() + own.from.len() + own.value.len()).sum()
    }

    /// The text of the game after every operation.
    pub(in crate::formats) fn apply(
        &self,
        game: &str,
        limits: &Limits,
        room: Room,
        reading: &mut Reading,
    ) -> Result<String, InputError> {
        let (mut root, tools) = (Node::Text(game.into()), &mut Tools { limits, room, reading });
        for (index, operation) in self.0.iter().enumerate() {
            limits.effort.proceed()?;
            operation.apply(&mut root, tools).within(index).within("patch")?;
        }
        root.text(tools)
    }
}

impl Operation {
    /// Null is a value here, and the RFC has other members ignored.
    fn read(scanner: &mut Scanner<'_>) -> Result<Self, InputError> {
        let (mut verb, mut given) = (None, Vec::new());
        let (mut path, mut from, mut value) = Default::default();
        scanner.object(|scanner, key| {
            let known = ["op", "path", "from", "value"].into_iter().find(|&field| field == key);
            match known {
                Some(field) if given.contains(&field) => return Err(duplicate(field)),
                Some("op") => verb = Some(scanner.choice(&VERBS)?),
                Some("path") => path = scanner.name()?,
                Some("from") if scanner.take_word("null") => return Ok(()),
                Some("from") => from = scanner.name()?,
                Some(_) => value = scanner.raw()?.to_owned(),
                None => drop(scanner.raw()?),
            }
            given.extend(known);
            Ok(())
        })?;
        let verb = verb.ok_or_else(|| missing("op"))?;
        let needed: &[&str] = match verb {
            Verb::Remove => &["path"],
            Verb::Move | Verb::Copy => &["path", "from"],
            Verb::Add | Verb::Replace | Verb::Test => &["path", "value"],
        };
        require(&given, needed).map(|()| Self { verb, path, from, value })
    }

    fn apply<'a>(&'a self, root: &mut Node<'a>, tools: &mut Tools) -> Result<(), InputError> {
        let given = Node::Text(Cow::Borrowed(&self.value));
        let value = match self.verb {
            Verb::Add => given,
            Verb::Move | Verb::Copy => self.source(root, tools)?,
            Verb::Remove => {
                return Path::find(root, &self.path, tools)
                    .and_then(|at| at.remove(root))
                    .within("path");
            }
            Verb::Replace => {
                *Path::find(root, &self.path, tools).within("path")?.node(root) = given;
                return Ok(());
            }
            Verb::Test => {
                let found = Path::find(root, &self.path, tools).within("path")?.node(root);
                let differs = || fault("the test failed: the game has another value there");
                let same = found.equals(&mut { given }, tools)?;
                return same.then_some(()).ok_or_else(differs).within("value");
            }
        };
        path::add(root, &self.path, value, tools).within("path")
    }

    /// The value to move or copy. It travels as text, so no chain of moves deepens the tree.
    fn source<'a>(&self, root: &mut Node<'a>, tools: &mut Tools) -> Result<Node<'a>, InputError> {
        let from = Path::find(root, &self.from, tools).within("from")?;
        let text = from.node(root).text(tools)?;
        if self.verb == Verb::Move {
            if from.encloses(root, &self.path, tools) {
                return Err(fault("a value cannot be moved into itself")).within("path");
            }
            from.remove(root).within("from")?;
        }
        Ok(Node::Text(text.into()))
    }
}
