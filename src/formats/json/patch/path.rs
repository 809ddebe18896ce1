//! Following a JSON pointer through a game, by index or by name.

use super::fault;
use super::node::{Node, Tools};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::text::{listed, quoted};

/// The way to a value that exists. Every node on it has been opened.
#[derive(Default, PartialEq)]
pub(super) struct Path {
    positions: Vec<usize>,
    /// The same as a pointer has it: keys, and indices in digits.
    tokens: Vec<String>,
}

fn tokens(pointer: &str, tools: &Tools) -> Result<Vec<String>, InputError> {
    if !pointer.is_empty() && !pointer.starts_with('/') {
        return Err(fault(format!("a path starts with /, and this is {}", quoted(pointer))));
    }
    if pointer.split('~').skip(1).any(|rest| !rest.starts_with(['0', '1'])) {
        return Err(fault("in a path, write ~ as ~0 and / as ~1"));
    }
    at_most(pointer.matches('/').count(), tools.limits.nesting, "levels of nesting")?;
    Ok(pointer.split('/').skip(1).map(|part| part.replace("~1", "/").replace("~0", "~")).collect())
}

/// Sets a member, or inserts before an entry of a list.
pub(super) fn add<'a>(
    root: &mut Node<'a>,
    pointer: &str,
    value: Node<'a>,
    tools: &mut Tools,
) -> Result<(), InputError> {
    let mut tokens = tokens(pointer, tools)?;
    let Some(last) = tokens.pop() else {
        *root = value;
        return Ok(());
    };
    let parent = Path::follow(root, &tokens, tools)?;
    let index = match parent.node(root).open(tools)? {
        Node::List(items) if last == "-" || last == items.len().to_string() => items.len(),
        Node::List(_) => parent.index(root, &last, tools)?,
        _ => 0,
    };
    match parent.node(root) {
        Node::List(items) => items.insert(index, value),
        Node::Object(members) => match members.iter_mut().find(|(key, _)| *key == last) {
            Some((_, old)) => *old = value,
            None => members.push((last, value)),
        },
        Node::Text(_) => return Err(parent.has_no_parts()),
    }
    Ok(())
}

impl Path {
    pub fn find(root: &mut Node, pointer: &str, tools: &mut Tools) -> Result<Self, InputError> {
        Self::follow(root, &tokens(pointer, tools)?, tools)
    }

    fn follow(
        root: &mut Node,
        tokens: &[impl AsRef<str>],
        tools: &mut Tools,
    ) -> Result<Self, InputError> {
        let mut path = Self::default();
        for token in tokens.iter().map(AsRef::as_ref) {
            let (position, token) = match path.node(root).open(tools)? {
                Node::Object(members) => {
                    let position = members.iter().position(|(key, _)| key == token);
                    (position.ok_or_else(|| path.lacks(token, members))?, token.to_owned())
                }
                Node::List(_) => path.index(root, token, tools).map(|at| (at, at.to_string()))?,
                Node::Text(_) => return Err(path.has_no_parts()),
            };
            path.positions.push(position);
            path.tokens.push(token);
        }
        Ok(path)
    }

    pub fn node<'n, 'a>(&self, root: &'n mut Node<'a>) -> &'n mut Node<'a> {
        self.positions.iter().fold(root, |node, &position| match node {
            Node::List(items) => &mut items[position],
            Node::Object(members) => &mut members[position].1,
            Node::Text(_) => unreachable!("a path leads through opened nodes"),
        })
    }

    pub fn remove(mut self, root: &mut Node) -> Result<(), InputError> {
        let last = self.positions.pop().ok_or_else(|| fault("the whole game cannot be removed"))?;
        match self.node(root) {
            Node::List(items) => drop(items.remove(last)),
            Node::Object(members) => drop(members.remove(last)),
            Node::Text(_) => unreachable!("a path leads through opened nodes"),
        }
        Ok(())
    }

    /// Whether `pointer` leads to a part of this value, in whatever words.
    pub fn encloses(&self, root: &mut Node, pointer: &str, tools: &mut Tools) -> bool {
        let (tokens, depth) = (tokens(pointer, tools).unwrap_or_default(), self.tokens.len());
        tokens.len() > depth
            && Self::follow(root, &tokens[..depth], tools).is_ok_and(|start| start == *self)
    }

    /// The entry of this list that a token means. Digits are an index first, as in any patch.
    fn index(&self, root: &mut Node, token: &str, tools: &mut Tools) -> Result<usize, InputError> {
        let length = self.entries(root, tools)?.len();
        let index = token.parse().ok().filter(|&at: &usize| at < length && at.to_string() == token);
        // The entries of a row of numbers have the names of another list's.
        let axis = self.axis(root, tools);
        let names = axis.as_ref().unwrap_or(self);
        let in_step = names.entries(root, tools)?.len() == length;
        let (mut named, plain) = (Vec::new(), format!("\"{token}\""));
        for (at, entry) in names.entries(root, tools)?.iter_mut().enumerate() {
            named.extend(entry.is_named(&plain, tools)?.then_some(at));
        }
        let (list, name) = (self.shown(), quoted(token));
        match (index, &named[..]) {
            (Some(index), _) => {
                if !named.is_empty() && !named.contains(&index) {
                    let message = format!(
                        "in {list}, {token} is taken as an index from 0, although it is also the \
                         name of entry {}",
                        named[0]
                    );
                    tools.reading.warn("ambiguous_path", message);
                }
                Ok(index)
            }
            (None, [only]) if in_step => Ok(*only),
            (None, [_]) => Err(fault(format!(
                "{list} and {} differ in length at this step, so {name} has no place in it; \
                 remove the numbers of an entry before the entry itself",
                names.shown()
            ))),
            (None, []) => Err(fault(format!(
                "{list} has {length} entries, counted from 0, and none is at or named {name}"
            ))),
            (None, _) => {
                Err(fault(format!("several entries of {list} are named {name}; give an index")))
            }
        }
    }

    fn entries<'n, 'a>(
        &self,
        root: &'n mut Node<'a>,
        tools: &mut Tools,
    ) -> Result<&'n mut [Node<'a>], InputError> {
        Ok(if let Node::List(items) = self.node(root).open(tools)? { items } else { &mut [] })
    }

    /// The list that names the entries of this one, if that is another.
    fn axis(&self, root: &mut Node, tools: &mut Tools) -> Option<Self> {
        let mut find = |tokens: &[&str]| Self::follow(root, tokens, tools).ok();
        match self.tokens.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["attackers", _, field] if field.ends_with("covered") => find(&["targets"]),
            ["types", _, "payoffs" | "leader_payoffs"] => find(&["actions"]),
            ["types", kind, "payoffs" | "leader_payoffs", _] => find(&["types", kind, "actions"]),
            ["payoffs"] => find(&["players"]),
            ["payoffs", _, ref before @ ..] => {
                find(&["players", &before.len().to_string(), "actions"])
            }
            ["constraints", _, "coefficients"] => {
                find(&["targets"]).or_else(|| find(&["actions"])).or_else(|| {
                    let leader = Self::follow(root, &["leader"], tools).ok()?.node(root);
                    let leader = leader.string().map(String::from).or(leader.text(tools).ok())?;
                    Self::follow(root, &["players", &leader, "actions"], tools).ok()
                })
            }
            _ => None,
        }
    }

    fn shown(&self) -> String {
        if self.tokens.is_empty() {
            "the game".into()
        } else {
            quoted(&format!("/{}", self.tokens.join("/")))
        }
    }

    fn lacks(&self, key: &str, members: &[(String, Node)]) -> InputError {
        let fields = listed(members.iter().map(|(key, _)| quoted(key)));
        fault(format!(
            "{} has no field {}, only {fields}; a field at its default is left out, and is set \
             with \"add\"",
            self.shown(),
            quoted(key)
        ))
    }

    fn has_no_parts(&self) -> InputError {
        fault(format!("{} is neither a list nor an object", self.shown()))
    }
}
