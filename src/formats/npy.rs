//! NumPy's `.npy` arrays of shape `(players, actions…)`.

use std::io::{self, BufWriter, Write};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriterBuilder};

use super::limits::{Limits, at_most};
use super::literal::Collector;
use super::table::{Transposed, plain_table};
use super::write_failed;
use crate::game::{Game, InputError, NormalForm};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy writes under 200 bytes for an array of numbers, beside padding.
const MAX_HEADER: usize = 10_000;

/// How the bytes of one entry are read.
#[derive(Clone, Copy)]
struct Element {
    kind: TypeChar,
    size: usize,
    big_endian: bool,
}

pub(super) fn read(bytes: &[u8], limits: &Limits) -> Result<NormalForm, InputError> {
    let in_header = |error: InputError| error.at("the npy header");
    let (header, data) = header(bytes).map_err(in_header)?;
    let element = Element::new(&header.dtype()).map_err(in_header)?;
    let sizes: Vec<usize> = header.shape().iter().map(|&size| size as usize).collect();
    let shape = match sizes.split_first() {
        Some((&players, shape)) if players == shape.len() => shape,
        _ => {
            return Err(in_header(fault(format!(
                "the shape must be (players, actions…), with an axis of actions for each player, \
                 such as (2, 3, 4); found {sizes:?}"
            ))));
        }
    };
    let count = limits.table(shape).map_err(in_header)?;
    if count.checked_mul(element.size) != Some(data.len()) {
        let (size, found) = (element.size, data.len());
        let message = format!("expected {count} payoffs of {size} bytes, found {found} bytes");
        return Err(fault(message).at(format!("byte {}", bytes.len() - found)));
    }
    let mut collector = Collector::with_capacity(limits, count);
    let mut push = |place: usize| {
        let index = collector.numbers.len();
        let pushed = element.push(&data[place * element.size..][..element.size], &mut collector);
        pushed.map_err(|error| error.at(format!("index {:?}", coordinates(index, &sizes))))
    };
    match header.order() {
        Order::C => (0..count).try_for_each(&mut push)?,
        Order::Fortran => Transposed::payoffs(shape).try_for_each(&mut push)?,
    }
    NormalForm::from_shape(shape, collector.numbers)
}

/// The header, and the bytes after it.
///
/// npyz allocates the length that a header declares, parses nested brackets in exponential time
/// and multiplies out the shape unchecked, so all three are looked at first.
fn header(bytes: &[u8]) -> Result<(NpyHeader, &[u8]), InputError> {
    let (length, rest) = match bytes[MAGIC.len()..] {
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
