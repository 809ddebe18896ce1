//! NumPy's `.npz`, with an array for each player.

use std::fmt::Display;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::captions::warn_of_costs;
use super::limits::at_most;
use super::literal::Collector;
use super::npy::{self, Array};
use super::orientation::{Frame, Orientation};
use super::sides::Cast;
use super::text::{check_name, listed, quoted};
use super::{Limits, Reading};
use crate::error::InputError;
use crate::game::{NormalForm, Player};

const MAX_ARRAYS: usize = 1_000;

/// Unpacking looks up this often, in bytes, to see whether it should stop.
const STEP: u64 = 1 << 20;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// An array of the archive, known by its header.
struct Entry {
    index: usize,
    name: String,
    array: Array,
}

/// Whether this is an archive whose first file is an array.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    let Some((header, rest)) = bytes.split_first_chunk::<30>() else { return false };
    let name = rest.get(..usize::from(u16::from_le_bytes([header[26], header[27]])));
    header.starts_with(b"PK\x03\x04") && name.is_some_and(|name| name.ends_with(b".npy"))
}

pub(super) fn read(
    bytes: &[u8],
    limits: &Limits,
    reading: &mut Reading,
) -> Result<NormalForm, InputError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut entries = tables(&mut archive, limits, reading)?;
    if let [only] = &entries[..] {
        reading.say(format!("The payoffs are in the array {}.", quoted(&only.name)));
        let shape = only.array.game_shape(limits).map_err(|error| within(error, &only.name))?;
        let mut collector = Collector::new(limits);
        unpack(&mut archive, only, limits, &mut collector)?;
        warn_of_costs(&only.name, collector.numbers.doubles(), reading);
        return only.array.game(&shape, collector.numbers, limits, reading);
    }
    let is_known = order(&mut entries);
    let Some((shape, orientation)) = common_shape(&entries, reading) else {
        let found =
            entries.iter().map(|entry| format!("{} {:?}", quoted(&entry.name), entry.array.sizes));
        return Err(fault(format!(
            "save one array for each player, all of one shape with an axis for each player, as in \
             numpy.savez(path, A=row_payoffs, B=column_payoffs); found {}",
            if entries.is_empty() { "no matrix of numbers".into() } else { listed(found) }
        )));
    };
    limits.table(&shape)?;
    describe(&entries, is_known, reading);
    let mut collector = Collector::new(limits);
    entries.iter().try_for_each(|entry| unpack(&mut archive, entry, limits, &mut collector))?;
    let mut numbers = collector.numbers;
    if let [rows, columns] = shape[..] {
        numbers = orientation.apply(numbers, [rows, columns]);
    }
    for (entry, payoffs) in entries.iter().zip(numbers.doubles().chunks(shape.iter().product())) {
        warn_of_costs(&entry.name, payoffs, reading);
    }
    let player = |(index, entry): (usize, Entry)| {
        let numbered = Player::numbered(index, shape[index]);
        if entry.name.starts_with("arr_") {
            numbered
        } else {
            Player { name: entry.name, ..numbered }
        }
    };
    NormalForm::new(entries.into_iter().enumerate().map(player).collect(), numbers)
}

/// The players' numbers of actions, if each array has an axis for each player and all agree.
fn common_shape(entries: &[Entry], reading: &mut Reading) -> Option<(Vec<usize>, Orientation)> {
    let sizes = &entries.first()?.array.sizes;
    let [first, second] = entries else {
        let agree = entries.iter().all(|entry| entry.array.sizes == *sizes);
        return (agree && sizes.len() == entries.len())
            .then(|| (sizes.clone(), Orientation::default()));
    };
    let frame = |entry: &Entry| {
        let shape = entry.array.sizes[..].try_into().ok()?;
        Some(Frame { caption: entry.name.clone(), shape, ..Frame::default() })
    };
    let frames = [frame(first)?, frame(second)?];
    let orientation = Orientation::of(&frames, reading)?;
    Some((frames[orientation.upright()].shape.into(), orientation))
}

/// The arrays with two axes or more. Only their headers are unpacked.
fn tables(
    archive: &mut Archive,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Vec<Entry>, InputError> {
    at_most(archive.len(), MAX_ARRAYS, "arrays in the archive")?;
    let (mut entries, mut ignored) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        limits.effort.proceed()?;
        let file = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(file.name_raw());
        let name = name.strip_suffix(".npy").unwrap_or(&name).to_owned();
        check_name(&name, limits)?;
        let mut start = Vec::new();
        file.take(npy::MAX_PREFIX as u64).read_to_end(&mut start).map_err(damaged)?;
        if npy::axes(&start).is_some_and(|axes| axes < 2) {
            ignored.push(quoted(&name));
        } else {
            let array = Array::of(&start).map_err(|error| within(error, &name))?;
            entries.push(Entry { index, name, array });
        }
    }
    if !ignored.is_empty() {
        reading
            .warn("ignored_array", format!("ignored, as no table of payoffs: {}", listed(ignored)));
    }
    Ok(entries)
}

/// Puts the arrays in the order of the players, and tells whether their names show it.
fn order(entries: &mut [Entry]) -> bool {
    let number = |entry: &Entry| {
        let stem = entry.name.trim_end_matches(|c: char| c.is_ascii_digit());
        entry.name[stem.len()..].parse::<u32>().ok()
    };
    let is_swapped = match &*entries {
        [first, second] => Cast::default().is_swapped([&first.name, &second.name]),
        _ => None,
    };
    match is_swapped {
        Some(false) => {}
        Some(true) => entries.reverse(),
        None if entries.iter().all(|entry| number(entry).is_some()) => entries.sort_by_key(number),
        None => {
            let mut lettered = entries.iter().zip('a'..);
            return lettered.all(|(entry, letter)| entry.name.to_lowercase() == letter.to_string());
        }
    }
    true
}

fn describe(entries: &[Entry], is_known: bool, reading: &mut Reading) {
    let names = listed(entries.iter().map(|entry| quoted(&entry.name)));
    reading.say(format!(
        "The players' payoffs are in the arrays {names}, with an axis for each in that order."
    ));
    if !is_known {
        let message = format!(
            "the arrays {names} are taken in the order in which they were saved: the first is that of the player who picks the row"
        );
        reading.warn("player_order", message);
    }
}

/// Takes no more from the archive than the header, which was held to the limits, calls for.
fn unpack(
    archive: &mut Archive,
    entry: &Entry,
    limits: &Limits,
    collector: &mut Collector,
) -> Result<(), InputError> {
    let file = archive.by_index(entry.index).map_err(damaged)?;
    if file.size() != entry.array.length() as u64 {
        return Err(within(damaged("the array's size is not the one in its header"), &entry.name));
    }
    let (mut file, mut bytes) = (file.take(entry.array.length() as u64 + 1), Vec::new());
    while file.by_ref().take(STEP).read_to_end(&mut bytes).map_err(damaged)? > 0 {
        limits.effort.proceed()?;
    }
    entry.array.push(&bytes, collector).map_err(|error| within(error, &entry.name))
}

fn within(error: InputError, name: &str) -> InputError {
    let place = error.place.as_ref().map_or(String::new(), |place| format!(", {place}"));
    error.at(format!("array {}{place}", quoted(name)))
}

fn damaged(cause: impl Display) -> InputError {
    fault(format!("the archive is damaged or cut short: {}", quoted(&cause.to_string())))
}

fn fault(message: String) -> InputError {
    InputError::new("invalid_npz", message)
}
