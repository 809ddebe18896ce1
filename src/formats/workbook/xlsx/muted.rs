//! What an `.xlsx` hides or strikes through. calamine gives neither hidden rows nor a sheet's part.

use std::collections::HashMap;
use std::io::BufReader;

use calamine::Style;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::workbook::muted::Muted;
use crate::formats::workbook::{Archive, XLSX_PART, damaged};

const LINKS_PART: &str = "xl/_rels/workbook.xml.rels";

/// The part that holds each sheet, by the sheet's name.
pub(super) fn parts(
    archive: &mut Archive,
    limits: &Limits,
) -> Result<HashMap<String, String>, InputError> {
    let (mut links, mut parts) = (HashMap::new(), HashMap::new());
    visit(archive, XLSX_PART, limits, |tag| {
        if tag.local_name().as_ref() == "sheet" {
            links.extend(attribute(tag, "id").zip(attribute(tag, "name")));
        }
    })?;
    visit(archive, LINKS_PART, limits, |tag| {
        let name = attribute(tag, "Id").and_then(|link| links.remove(&link));
        let whole = |to: String| to.strip_prefix('/').map_or(format!("xl/{to}"), str::to_owned);
        parts.extend(name.zip(attribute(tag, "Target").map(whole)));
    })?;
    Ok(parts)
}

/// For each style, whether it strikes its cells through.
pub(super) fn strikes(styles: &[Style]) -> Vec<bool> {
    styles.iter().map(|style| style.font.as_ref().is_some_and(|font| font.strikethrough)).collect()
}

pub(super) fn find(
    archive: &mut Archive,
    part: &str,
    strikes: &[bool],
    limits: &Limits,
) -> Result<Muted, InputError> {
    let (mut muted, mut line, mut is_struck) = (Muted::default(), 0usize, false);
    let may_strike = strikes.contains(&true);
    visit(archive, part, limits, |tag| {
        let number = |name| attribute(tag, name)?.parse::<usize>().ok();
        let is_hidden = || matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
        let mutes_row = match tag.local_name().as_ref() {
            "col" if is_hidden() => {
                let [first, last] = ["min", "max"].map(|end| number(end).unwrap_or(0));
                muted.columns.add(first.saturating_sub(1)..last);
                false
            }
            "row" => {
                line = number("r").unwrap_or(line.saturating_add(1));
                is_hidden()
            }
            "c" if may_strike => {
                is_struck = strikes.get(number("s").unwrap_or(0)) == Some(&true);
                false
            }
            "v" | "is" => is_struck,
            _ => false,
        };
        if mutes_row {
            muted.rows.add(line.saturating_sub(1)..line);
        }
    })?;
    Ok(muted)
}

/// Shows each opening tag of a part, whose name may differ in case. A missing part has none.
fn visit(
    archive: &mut Archive,
    part: &str,
    limits: &Limits,
    mut see: impl FnMut(&BytesStart),
) -> Result<(), InputError> {
    let is_it = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(part);
    let search = || archive.file_names().position(|name| name.is_ok_and(|name| is_it(&name)));
    let Some(index) = archive.index_for_name(part).or_else(search) else { return Ok(()) };
    let content = archive.by_index(index).map_err(damaged)?;
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    reader.config_mut().check_end_names = false;
    loop {
        limits.effort.proceed()?;
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => see(&tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// An attribute, whatever its namespace.
fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut valid = attributes.with_checks(false).map_while(Result::ok);
    let found = valid.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
