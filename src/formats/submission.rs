//! What the service takes: any game file, or JSON that may also name an earlier job and a webhook.

use super::json::{self, Envelope, Extras, Subject};
use super::{ReadOptions, Request, foreign, overrides, text};
use crate::error::InputError;

/// Like [`read`](super::read), for a caller that has jobs.
pub(crate) fn read_submission(bytes: &[u8], options: &ReadOptions) -> Result<Envelope, InputError> {
    // This passes over a byte-order mark and the zeros of UTF-16, and spares decoding other files.
    if bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{') {
        foreign::refuse_binary(bytes)?;
        let text = text::decode(bytes)?;
        if text.trim_start().starts_with('{') {
            return read_envelope(&text, options);
        }
    }
    let Request { game, reading, .. } = super::read(bytes, options)?;
    Ok(Envelope { subject: Subject::Game(Box::new(game), reading), extras: Extras::default() })
}

/// The same for what is known to be JSON.
pub(crate) fn read_envelope(text: &str, options: &ReadOptions) -> Result<Envelope, InputError> {
    let envelope = json::read_envelope(text, options);
    let mut envelope = envelope.map_err(|error| foreign::explain_json(text, error))?;
    if let Subject::Game(game, reading) = &mut envelope.subject {
        overrides::refuse_unused(b"{", game, options)?;
        *reading = std::mem::take(reading).concluded(game);
    }
    Ok(envelope)
}
