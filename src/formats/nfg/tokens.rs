//! The words, quoted labels and braces of an `.nfg` file.

use super::names::Spelling;
use crate::error::InputError;
use crate::formats::{Limits, text};

pub(super) struct Tokens<'a> {
    text: &'a str,
    offset: usize,
    /// Where the token that was last looked at starts.
    start: usize,
    spelling: Spelling,
    pub(super) limits: &'a Limits,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self { text, offset: 0, start: 0, spelling: Spelling::Plain, limits }
    }

    /// The first character of the next token.
    pub(super) fn peek(&mut self) -> Option<char> {
        let rest = self.text[self.offset..].trim_start();
        self.offset = self.text.len() - rest.len();
        self.start = self.offset;
        rest.chars().next()
    }

    /// Passes a brace or a comma if it comes next.
    pub(super) fn take(&mut self, mark: char) -> bool {
        let found = self.peek() == Some(mark);
        self.offset += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, mark: char, purpose: &str) -> Result<(), InputError> {
        if self.take(mark) { Ok(()) } else { Err(self.unexpected(&format!("'{mark}' {purpose}"))) }
    }

    /// The text up to the next space or mark.
    pub(super) fn word(&mut self, expected: &str) -> Result<&'a str, InputError> {
        self.peek();
        let rest = &self.text[self.offset..];
        let ends = |c: char| c.is_whitespace() || matches!(c, '{' | '}' | '"' | ',');
        // Numbers are nearly all of a file, and their bytes need no decoding.
        let plain = rest.bytes().take_while(|byte| (b'-'..=b'9').contains(byte)).count();
        match rest[plain..].find(ends).map_or(rest.len(), |more| plain + more) {
            0 => Err(self.unexpected(expected)),
            length => {
                self.offset += length;
                Ok(&rest[..length])
            }
        }
    }

    pub(super) fn whole(&mut self, expected: &str) -> Result<usize, InputError> {
        self.word(expected)?.parse().map_err(|_| self.unexpected(expected))
    }

    /// The title, which also tells how it and the labels after it are spelt.
    pub(super) fn title(&mut self) -> Result<String, InputError> {
        let quoted = self.quoted("a title")?;
        let (spelling, title) = Spelling::of_title(&quoted);
        self.spelling = spelling;
        self.meaning(title.to_owned())
    }

    pub(super) fn label(&mut self, expected: &str) -> Result<String, InputError> {
        let quoted = self.quoted(expected)?;
        self.meaning(quoted)
    }

    fn meaning(&self, label: String) -> Result<String, InputError> {
        let name = self.spelling.meaning(label);
        self.placed(text::check_name(&name, self.limits)).map(|()| name)
    }

    /// Text in double quotes. A backslash escapes a quote or a backslash, and nothing else.
    fn quoted(&mut self, expected: &str) -> Result<String, InputError> {
        if !self.take('"') {
            return Err(self.unexpected(&format!("{expected} in double quotes")));
        }
        let mut label = String::new();
        let mut rest = self.text[self.offset..].char_indices().peekable();
        while let Some((index, character)) = rest.next() {
            match character {
                '"' => {
                    self.offset += index + 1;
                    return Ok(label);
                }
                '\\' => label
                    .push(rest.next_if(|(_, c)| matches!(c, '"' | '\\')).map_or('\\', |(_, c)| c)),
                '\r' if matches!(rest.peek(), Some((_, '\n'))) => {}
                _ => label.push(character),
            }
        }
        Err(self.fault("this quote is never closed".into()))
    }

    /// Gives an error the place of the last token.
    pub(super) fn placed<T>(&self, result: Result<T, InputError>) -> Result<T, InputError> {
        result.map_err(|error| error.at(text::place(self.text, self.start)))
    }

    pub(super) fn fault(&self, message: String) -> InputError {
        InputError::new("invalid_nfg", message).at(text::place(self.text, self.start))
    }

    pub(super) fn unexpected(&self, expected: &str) -> InputError {
        let found = self.text[self.start..].split_whitespace().next();
        let found = found.map_or_else(|| "the end of the file".to_owned(), text::quoted);
        self.fault(format!("expected {expected}, found {found}"))
    }
}
