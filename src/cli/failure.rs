//! How a command fails.

use std::fmt::Display;
use std::process::ExitCode;

use super::output;
use crate::{InputError, SolveError};

pub(super) enum Failure {
    /// The user can mend it by changing a file or a flag. Exits with 2.
    Input(String),
    /// Anything else. Exits with 1.
    Other(String),
}

impl Failure {
    pub(super) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub(super) fn other(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    /// Prints the message, and gives the exit code.
    pub(super) fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Input(message) => (message, 2),
            Self::Other(message) => (message, 1),
        };
        output::note(format_args!("error: {message}"));
        ExitCode::from(code)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::input(error)
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Input(error) => error.into(),
            other => Self::other(other),
        }
    }
}
