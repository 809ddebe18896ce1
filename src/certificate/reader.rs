//! The bytes of a certificate, read within its limits.

use std::io::{self, BufRead, BufReader, Read, Take};

use dashu_int::UBig;

use super::format::{Header, LISTED, MAX_BYTES, NAME, SHORTCUTS};
use crate::error::InputError;
use crate::number::{self, Rational};

/// The most bytes of a numerator or a denominator.
const MAX_DIGITS: usize = 1 << 17;

/// The most branchings above a node within one record.
pub(super) const MAX_NESTING: usize = 200;

type Decoder<R> = zstd::Decoder<'static, BufReader<R>>;

pub(super) struct Reader<R> {
    source: Take<BufReader<Decoder<R>>>,
}

pub(super) fn malformed(message: impl Into<String>) -> InputError {
    InputError::new("malformed_certificate", message)
}

/// serde_json would round an integer past 64 bits, and a string is read exactly.
fn with_long_integers_quoted(json: &[u8]) -> Vec<u8> {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
    let (mut quoted, mut is_in_string) = (Vec::with_capacity(json.len()), false);
    for token in json.chunk_by(|a, b| is_numeric(a) == is_numeric(b)) {
        // No string of a sound header has an escaped quote.
        is_in_string ^= token.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        let digits = token.strip_prefix(b"-").unwrap_or(token);
        let is_long = !is_in_string && digits.len() > 18 && digits.iter().all(u8::is_ascii_digit);
        let quote = &b"\""[..usize::from(is_long)];
        [quote, token, quote].into_iter().for_each(|part| quoted.extend(part));
    }
    quoted
}

impl<R: Read> Reader<R> {
    pub fn new(compressed: R) -> Result<Self, InputError> {
        let decoder =
            zstd::Decoder::new(compressed).map_err(|error| malformed(error.to_string()))?;
        Ok(Self { source: BufReader::new(decoder).take(MAX_BYTES as u64) })
    }

    /// How far reading has come, as the place of an error.
    pub fn place(&self) -> String {
        format!("byte {} after decompression", MAX_BYTES as u64 - self.source.limit())
    }

    fn failure(&self, error: &io::Error) -> InputError {
        malformed(match error.kind() {
            _ if self.source.limit() == 0 => {
                format!("a certificate may hold at most {MAX_BYTES} bytes")
            }
            io::ErrorKind::UnexpectedEof => "the certificate ends too early".to_owned(),
            _ => format!("the certificate is not a readable zstd stream: {error}"),
        })
    }

    /// The header of a certificate whose witness has at most so many `numbers`.
    pub fn header(&mut self, numbers: usize) -> Result<Header, InputError> {
        /// The fields that every version has.
        #[derive(serde::Deserialize)]
        struct Kind {
            format: String,
            version: u32,
        }
        let mut line = Vec::new();
        self.source.read_until(b'\n', &mut line).map_err(|error| self.failure(&error))?;
        if line.last() != Some(&b'\n') {
            return Err(self.failure(&io::ErrorKind::UnexpectedEof.into()));
        }
        let unreadable =
            |error| malformed(format!("the certificate's header is unreadable: {error}"));
        match serde_json::from_slice(&line).map_err(unreadable)? {
            Kind { format, .. } if format != NAME => Err(malformed("this is not a certificate")),
            // A short text can name a huge number, so count them before reading any.
            Kind { version: LISTED..=SHORTCUTS, .. }
                if memchr::memchr_iter(b',', &line).count() > numbers + 32 =>
            {
                Err(InputError::new(
                    "wrong_game",
                    "the certificate's witness is too long for this game",
                ))
            }
            Kind { version: LISTED..=SHORTCUTS, .. } => {
                serde_json::from_slice(&with_long_integers_quoted(&line)).map_err(unreadable)
            }
            Kind { version, .. } => {
                Err(malformed(format!("certificates of version {version} are unknown here")))
            }
        }
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<(), InputError> {
        self.source.read_exact(bytes).map_err(|error| self.failure(&error))
    }

    #[inline]
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], InputError> {
        let is_within = self.source.limit() >= N as u64;
        if let Some(&bytes) = self.source.get_ref().buffer().first_chunk().filter(|_| is_within) {
            self.source.consume(N);
            return Ok(bytes);
        }
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8, InputError> {
        self.bytes().map(|[byte]| byte)
    }

    /// A number in base 128, lowest digit first.
    pub fn number(&mut self) -> Result<u64, InputError> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(malformed("a number is too long"))
    }

    /// A number below `count`.
    pub fn index(&mut self, count: usize, what: &str) -> Result<usize, InputError> {
        let number = self.number()?;
        let index = usize::try_from(number).ok().filter(|&index| index < count);
        index.ok_or_else(|| malformed(format!("{number} is out of range for {what}")))
    }

    fn finite(&mut self) -> Result<f64, InputError> {
        let value = f64::from_le_bytes(self.bytes()?);
        if value.is_finite() { Ok(value) } else { Err(malformed("a number is not finite")) }
    }

    /// A double that is not negative.
    pub fn weight(&mut self) -> Result<f64, InputError> {
        let value = self.finite()?;
        if value >= 0.0 { Ok(value) } else { Err(malformed("a weight is negative")) }
    }

    /// The exact value of a double.
    pub fn signed_double(&mut self) -> Result<Rational, InputError> {
        self.finite().map(number::binary)
    }

    /// The exact value of a double that is not negative.
    pub fn double(&mut self) -> Result<Rational, InputError> {
        self.weight().map(number::binary)
    }

    /// A fraction, which has no sign.
    pub fn fraction(&mut self) -> Result<Rational, InputError> {
        let mut whole = || {
            let mut digits = vec![0; self.index(MAX_DIGITS + 1, "the length of a weight")?];
            self.fill(&mut digits).map(|()| UBig::from_le_bytes(&digits))
        };
        match (whole()?, whole()?) {
            (_, denominator) if denominator.is_zero() => Err(malformed("a weight divides by zero")),
            (numerator, denominator) => Ok(Rational::from_parts(numerator.into(), denominator)),
        }
    }

    pub fn expect_end(&mut self) -> Result<(), InputError> {
        match self.source.get_mut().fill_buf().map(<[u8]>::is_empty) {
            Ok(true) => Ok(()),
            Ok(false) => Err(malformed("there is more after the end of the certificate")),
            Err(error) => Err(self.failure(&error)),
        }
    }
}
