//! The JSON pointer of a fault.

use std::fmt::Display;

use crate::error::InputError;

/// Builds an error's JSON pointer on the way out, so that reading pays nothing for it.
pub(super) trait Within {
    /// Says that the fault lies under this key or index. A line and column stay as they are.
    fn within(self, segment: impl Display) -> Self;
}

impl<T> Within for Result<T, InputError> {
    #[inline]
    fn within(self, segment: impl Display) -> Self {
        self.map_err(|error| error_within(error, segment))
    }
}

#[cold]
pub(super) fn error_within(error: InputError, segment: impl Display) -> InputError {
    let rest = error.place.as_deref().unwrap_or("");
    if !rest.is_empty() && !rest.starts_with('/') {
        return error;
    }
    let segment: String = segment.to_string().chars().take(200).collect();
    let place = format!("/{}{rest}", segment.replace('~', "~0").replace('/', "~1"));
    error.at(place)
}
