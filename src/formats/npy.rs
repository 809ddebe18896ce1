//! NumPy's `.npy` arrays of shape `(players, actions…)`.

use std::io::{self, BufWriter, Write};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriterBuilder};

use super::limits::{Limits, at_most};
use super::literal::Collector;
use super::overrides::Lead;
use super::table::{Transposed, plain_table, zero_sum};
use super::{Reading, write_failed};
use crate::error::InputError;
use crate::game::{Game, NormalForm};
use crate::number::Numbers;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy writes under 200 bytes for an array of numbers, beside padding.
const MAX_HEADER: usize = 10_000;

/// The most bytes that come before the entries.
pub(super) const MAX_PREFIX: usize = MAX_HEADER + 12;

/// How the bytes of one entry are read.
#[derive(Clone, Copy)]
struct Element {
    kind: TypeChar,
    size: usize,
    big_endian: bool,
}

/// What the header of an array says.
pub(super) struct Array {
    pub(super) sizes: Vec<usize>,
    element: Element,
    order: Order,
    /// Where the entries start.
    offset: usize,
}

/// Reads a table for each player, or one matrix that is zero-sum.
pub(super) fn read(
    bytes: &[u8],
    limits: &Limits,
    reading: &mut Reading,
) -> Result<(NormalForm, Lead), InputError> {
    let array = Array::of(bytes)?;
    let shape = array.game_shape(limits)?;
    let mut collector = Collector::with_capacity(limits, array.count().min(bytes.len()));
    array.push(bytes, &mut collector)?;
    let lead = if shape == array.sizes { Lead::First } else { Lead::Last };
    Ok((array.game(&shape, collector.numbers, limits, reading)?, lead))
}

fn in_header(error: InputError) -> InputError {
    error.at("the npy header")
}

/// The number of axes of an array of any kind, given the start of its file.
pub(super) fn axes(bytes: &[u8]) -> Option<usize> {
    header(bytes).ok().map(|(header, _)| header.shape().len())
}

impl Array {
    /// Reads the header at the start of a file.
    pub(super) fn of(bytes: &[u8]) -> Result<Self, InputError> {
        let (header, data) = header(bytes).map_err(in_header)?;
        Ok(Self {
            element: Element::new(&header.dtype()).map_err(in_header)?,
            sizes: header.shape().iter().map(|&size| size as usize).collect(),
            order: header.order(),
            offset: bytes.len() - data.len(),
        })
    }

    fn count(&self) -> usize {
        self.sizes.iter().product()
    }

    /// The bytes that its file must have.
    pub(super) fn length(&self) -> usize {
        self.count().saturating_mul(self.element.size).saturating_add(self.offset)
    }

    /// The players' numbers of actions, if this array alone is a game within the limits.
    pub(super) fn game_shape(&self, limits: &Limits) -> Result<Vec<usize>, InputError> {
        let shape = match &self.sizes[..] {
            matrix @ [_, _] => matrix,
            [players, shape @ ..] if *players == shape.len() => shape,
            sizes => {
                return Err(in_header(fault(format!(
                    "the shape must be (players, actions…), with an axis of actions for each \
                     player, such as (2, 3, 4); found {sizes:?}. If the players' axis is the last, \
                     save numpy.moveaxis(payoffs, -1, 0)"
                ))));
            }
        };
        limits.table(shape).map_err(in_header).map(|_| shape.to_vec())
    }

    /// The game of that shape, from the entries.
    pub(super) fn game(
        &self,
        shape: &[usize],
        entries: Numbers,
        limits: &Limits,
        reading: &mut Reading,
    ) -> Result<NormalForm, InputError> {
        if self.sizes.len() > shape.len() && shape.last() == Some(&shape.len()) {
            let message = format!(
                "the first axis of the shape {:?} is taken as the players', though the last fits \
                 too; if it is the last, save numpy.moveaxis(payoffs, -1, 0), and to leave no \
                 doubt, save an array for each player with numpy.savez",
                self.sizes
            );
            reading.warn("ambiguous_layout", message);
        }
        let payoffs =
            if shape == self.sizes { zero_sum(&entries, limits, reading)? } else { entries };
        NormalForm::from_shape(shape, payoffs)
    }

    /// Appends the entries in its file, with the last axis varying fastest.
    pub(super) fn push(
        &self,
        bytes: &[u8],
        collector: &mut Collector<'_>,
    ) -> Result<(), InputError> {
        let (element, count, data) =
            (self.element, self.count(), bytes.get(self.offset..).unwrap_or_default());
        if bytes.len() != self.length() {
            let (size, found) = (element.size, data.len());
            let message = format!("expected {count} payoffs of {size} bytes, found {found} bytes");
            return Err(fault(message).at(format!("byte {}", self.offset)));
        }
        let first = collector.numbers.len();
        let mut push = |place: usize| {
            let index = collector.numbers.len() - first;
            let pushed = element.push(&data[place * element.size..][..element.size], collector);
            pushed.map_err(|error| error.at(format!("index {:?}", coordinates(index, &self.sizes))))
        };
        match self.order {
            Order::C => (0..count).try_for_each(&mut push),
            Order::Fortran => Transposed::new(self.sizes.iter().copied()).try_for_each(&mut push),
        }
    }
}

/// The header, and the bytes after it.
///
/// npyz allocates the length that a header declares, parses nested brackets in exponential time
/// and multiplies out the shape unchecked, so all three are looked at first.
fn header(bytes: &[u8]) -> Result<(NpyHeader, &[u8]), InputError> {
    let (length, rest) =
        match *bytes.strip_prefix(MAGIC).ok_or_else(|| fault("this is not an array".into()))? {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [_, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => (1, &[][..]),
        };
    at_most(length as usize, MAX_HEADER, "bytes in the header")?;
    let (text, data) = rest
        .split_at_checked(length as usize)
        .ok_or_else(|| fault("the file is cut short".into()))?;
    if text.iter().filter(|byte| b"([{".contains(byte)).count() > 2 {
        return Err(fault("the array must hold plain integers or floats, not records".into()));
    }
    let text = String::from_utf8_lossy(text);
    let sizes = text.split_once(['(', '[']).map_or("", |(_, rest)| rest);
    let sizes = sizes.split([')', ']']).next().unwrap_or("").split(',').map(str::trim);
    let mut entries = 1u64;
    for size in sizes.filter(|size| !size.is_empty()) {
        let product = size.parse::<u64>().ok().and_then(|size| entries.checked_mul(size.max(1)));
        entries = product.ok_or_else(|| fault("the shape is malformed or far too large".into()))?;
    }
    let header = NpyHeader::from_reader(bytes).map_err(|error| {
        fault(format!("the header is malformed: {}", super::text::quoted(&error.to_string())))
    })?;
    Ok((header, data))
}

impl Element {
    fn new(dtype: &DType) -> Result<Self, InputError> {
        if let DType::Plain(plain) = dtype {
            let (kind, size) = (plain.type_char(), plain.size_field() as usize);
            if let (TypeChar::Int | TypeChar::Uint | TypeChar::Bool, 1 | 2 | 4 | 8)
            | (TypeChar::Float, 2 | 4 | 8) = (kind, size)
            {
                return Ok(Self { kind, size, big_endian: plain.endianness() == Endianness::Big });
            }
        }
        let found = dtype.descr();
        Err(fault(format!(
            "the array must hold integers or floats of up to 64 bits, found {found}"
        )))
    }

    #[inline]
    fn push(self, bytes: &[u8], collector: &mut Collector<'_>) -> Result<(), InputError> {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match (bytes.try_into(), self.big_endian) {
            (Ok(word), false) => u64::from_le_bytes(word),
            (_, false) => bytes.iter().rev().fold(0, append),
            (_, true) => bytes.iter().fold(0, append),
        };
        let spare = 64 - 8 * self.size;
        let whole = match (self.kind, self.size) {
            (TypeChar::Float, 8) => return collector.numbers.push_double(f64::from_bits(bits)),
            (TypeChar::Float, 4) => {
                return collector.numbers.push_double(f32::from_bits(bits as u32).into());
            }
            (TypeChar::Float, _) => return collector.numbers.push_double(half(bits)),
            (TypeChar::Int, _) => i128::from((bits << spare).cast_signed() >> spare),
            _ => i128::from(bits),
        };
        if whole.unsigned_abs() < 1 << f64::MANTISSA_DIGITS {
            collector.numbers.push_double(whole as i64 as f64)
        } else {
            collector.push(&whole.to_string())
        }
    }
}

/// The value of an IEEE 754 half-precision float.
fn half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as u32, (bits & 1023) as f64);
    let units = match exponent {
        0 => fraction,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * f64::from(1 << (exponent - 1)),
    };
    (if bits >> 15 == 1 { -units } else { units }) / f64::from(1 << 24)
}

fn coordinates(mut index: usize, sizes: &[usize]) -> Vec<usize> {
    let mut coordinates = vec![0; sizes.len()];
    for (coordinate, size) in coordinates.iter_mut().zip(sizes).rev() {
        (*coordinate, index) = (index % size, index / size);
    }
    coordinates
}

/// Writes the payoffs of a normal-form game as doubles, which leaves out the names and the leader.
///
/// A game with constraints, or with a payoff that no double names, is refused. A failure of `out`
/// has the code `write_failed`.
pub fn write_npy(game: &Game, out: impl Write) -> Result<(), InputError> {
    write(check(game)?, out).map_err(write_failed)
}

/// The game, if an array of doubles holds it exactly.
pub(crate) fn check(game: &Game) -> Result<&NormalForm, InputError> {
    let game = plain_table(game, "npy")?;
    let payoffs = game.payoffs();
    match (0..payoffs.len()).find(|&index| payoffs.code(index) != 0) {
        None => Ok(game),
        Some(index) => {
            let payoff = payoffs.get(index);
            let message = format!("npy cannot hold the payoff {payoff} exactly; json and nfg can");
            Err(InputError::new("unsupported", message))
        }
    }
}

/// Writes a game that passed [`check`].
pub(crate) fn write(game: &NormalForm, out: impl Write) -> io::Result<()> {
    let sizes = std::iter::once(game.players().len()).chain(game.shape());
    let sizes: Vec<u64> = sizes.map(|size| size as u64).collect();
    let mut out = BufWriter::new(out);
    let options = npyz::WriteOptions::new().default_dtype().shape(&sizes);
    let mut writer = options.writer(&mut out).begin_nd()?;
    writer.extend(game.payoffs().doubles().iter().copied())?;
    writer.finish()?;
    out.flush()
}

fn fault(message: String) -> InputError {
    InputError::new("invalid_npy", message)
}
