//! JSON that is taken apart only as far as need be.

use std::borrow::Cow;

use super::Room;
use crate::error::InputError;
use crate::formats::json::scanner::Scanner;
use crate::formats::json::values::duplicate;
use crate::formats::{Limits, Reading};

/// What an entry takes in a list that has grown by doubling.
const BYTES_AN_ENTRY: usize = 2 * size_of::<(String, Node)>();

/// What every step of a patch needs.
pub(super) struct Tools<'a, 'b> {
    pub limits: &'a Limits,
    pub room: Room<'b>,
    pub reading: &'a mut Reading,
}

pub(super) enum Node<'a> {
    /// Valid JSON, with no space before it.
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    Object(Vec<(String, Node<'a>)>),
}

impl<'a> Node<'a> {
    /// Takes a list or an object apart, one level deep.
    pub fn open(&mut self, tools: &mut Tools) -> Result<&mut Self, InputError> {
        let opened = match &*self {
            Self::Text(Cow::Borrowed(text)) => Self::split(text, tools, Cow::Borrowed)?,
            Self::Text(Cow::Owned(text)) => {
                Self::split(text, tools, |part| part.to_owned().into())?
            }
            _ => None,
        };
        if let Some(opened) = opened {
            *self = opened;
        }
        Ok(self)
    }

    fn split<'t>(
        text: &'t str,
        tools: &mut Tools,
        keep: impl Fn(&'t str) -> Cow<'a, str>,
    ) -> Result<Option<Self>, InputError> {
        // Whatever is too long or too deep is refused when the patched game is read.
        let limits = Limits { effort: tools.limits.effort.clone(), ..Limits::NONE };
        let limits = Limits { nesting: limits.nesting.max(tools.limits.nesting), ..limits };
        let mut entry = |scanner: &mut Scanner<'_>| {
            scanner.peek();
            let start = scanner.offset;
            scanner.raw()?;
            let part = keep(&text[start..scanner.offset]);
            let copied = if matches!(part, Cow::Owned(_)) { part.len() } else { 0 };
            (tools.room)(BYTES_AN_ENTRY + copied).map(|()| Self::Text(part))
        };
        let mut scanner = Scanner::new(text, &limits);
        Ok(match scanner.peek() {
            b'[' => Some(Self::List(scanner.entries(usize::MAX, "", |scanner, _| entry(scanner))?)),
            b'{' => {
                let (mut members, mut keys) = (Vec::new(), std::collections::HashSet::new());
                scanner.object(|scanner, key| {
                    members.push((key.to_owned(), entry(scanner)?));
                    if keys.insert(key.to_owned()) { Ok(()) } else { Err(duplicate(key)) }
                })?;
                Some(Self::Object(members))
            }
            _ => None,
        })
    }

    /// The member of an object that has been opened.
    pub fn member(&mut self, key: &str) -> Option<&mut Self> {
        let Self::Object(members) = self else { return None };
        members.iter_mut().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn string(&self) -> Option<Cow<'_, str>> {
        let Self::Text(text) = self else { return None };
        let inner = text.strip_prefix('"')?.strip_suffix('"')?;
        if inner.contains('\\') { serde_json::from_str(text).ok() } else { Some(inner.into()) }
    }

    /// Whether this is an object with this `name`, or that string itself. `plain` is the name in
    /// quotes, which spares opening most objects.
    pub fn is_named(&mut self, plain: &str, tools: &mut Tools) -> Result<bool, InputError> {
        if let Self::Text(text) = self
            && text.starts_with('{')
            && (text.contains(plain) || text.contains('\\'))
        {
            self.open(tools)?;
        }
        let name = match self {
            Self::Object(_) => self.member("name").and_then(|name| name.string()),
            _ => self.string(),
        };
        Ok(name.is_some_and(|name| name == plain[1..plain.len() - 1]))
    }

    /// Numbers are compared exactly, and as in a game `"1/2"` is the number 0.5.
    pub fn equals(&mut self, other: &mut Self, tools: &mut Tools) -> Result<bool, InputError> {
        let pairs: Vec<_> = match (self.open(tools)?, other.open(tools)?) {
            (Self::List(ours), Self::List(theirs)) if ours.len() == theirs.len() => {
                ours.iter_mut().zip(theirs).collect()
            }
            (Self::Object(ours), Self::Object(theirs)) => {
                [&mut *ours, &mut *theirs]
                    .into_iter()
                    .for_each(|all| all.sort_by(|a, b| a.0.cmp(&b.0)));
                if !ours.iter().map(|(key, _)| key).eq(theirs.iter().map(|(key, _)| key)) {
                    return Ok(false);
                }
                ours.iter_mut().zip(theirs).map(|(a, b)| (&mut a.1, &mut b.1)).collect()
            }
            (ours, theirs) => return Ok(ours.same_scalar(theirs, tools.limits)),
        };
        for (ours, theirs) in pairs {
            if !ours.equals(theirs, tools)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn same_scalar(&self, other: &Self, limits: &Limits) -> bool {
        if let (Some(ours), Some(theirs)) = (self.string(), other.string()) {
            return ours == theirs;
        }
        let (Self::Text(ours), Self::Text(theirs)) = (self, other) else { return false };
        let number = |text| Scanner::new(text, limits).rational().ok();
        ours == theirs || number(ours).is_some_and(|ours| Some(ours) == number(theirs))
    }

    pub fn text(&self, tools: &mut Tools) -> Result<String, InputError> {
        let mut size = 0;
        self.write(&mut |part| size += part.len());
        (tools.room)(size)?;
        let mut text = String::with_capacity(size);
        self.write(&mut |part| text.push_str(part));
        Ok(text)
    }

    fn write(&self, out: &mut impl FnMut(&str)) {
        match self {
            Self::Text(text) => out(text),
            Self::List(items) => {
                out("[");
                for (index, item) in items.iter().enumerate() {
                    out(if index == 0 { "" } else { "," });
                    item.write(out);
                }
                out("]");
            }
            Self::Object(members) => {
                out("{");
                for (index, (key, value)) in members.iter().enumerate() {
                    out(if index == 0 { "" } else { "," });
                    out(&serde_json::Value::from(key.as_str()).to_string());
                    out(":");
                    value.write(out);
                }
                out("}");
            }
        }
    }
}
