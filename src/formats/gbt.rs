//! Gambit's `.gbt`, which wraps an `.nfg` file in XML.
//!
//! Gambit does not escape the names in it, so an XML parser would refuse a title with `&` or `<`.

use super::{Limits, nfg, text};
use crate::error::InputError;
use crate::game::NormalForm;

const OPEN: &str = "<nfgfile>";
const CLOSE: &str = "</nfgfile>";

pub(super) fn recognises(start: &str) -> bool {
    start.starts_with('<') && start.contains(OPEN)
}

/// The game, and whether its comment names the leader.
pub(super) fn read(text: &str, limits: &Limits) -> Result<(NormalForm, bool), InputError> {
    let fault = |message: &str, offset: usize| {
        InputError::new("invalid_gbt", message).at(text::place(text, offset))
    };
    let start = text.find(OPEN).map_or(0, |tag| tag + OPEN.len());
    let (inner, rest) = text[start..]
        .split_once(CLOSE)
        .ok_or_else(|| fault("<nfgfile> is never closed: the file is cut short", start))?;
    if let Some(second) = rest.find(OPEN) {
        return Err(fault(
            "a second game starts here: keep one",
            text::offset(text, rest) + second,
        ));
    }
    // Other programs do write XML, and so may use its escapes.
    let data = inner.trim().strip_prefix("<![CDATA[").and_then(|data| data.strip_suffix("]]>"));
    let plain =
        data.map_or_else(|| quick_xml::escape::unescape(inner).unwrap_or(inner.into()), Into::into);
    // Blank lines stand for the XML before it, so that an error has the line of the file.
    let above = text::line(text, text::offset(text, data.unwrap_or(inner))) - 1;
    nfg::read(&("\n".repeat(above) + &plain), limits)
}
