//! The bytes of a certificate, read within its limits.

use std::io::{self, BufRead, BufReader, Read, Take};

use dashu_int::UBig;

use super::format::{Header, MAX_BYTES, NAME, VERSION};
use crate::game::{InputError, Rational};

/// The most bytes of a numerator or a denominator.
const MAX_DIGITS: usize = 1 << 17;

type Decoder<R> = zstd::Decoder<'static, BufReader<R>>;

pub(super) struct Reader<R> {
    source: Take<BufReader<Decoder<R>>>,
}

pub(super) fn malformed(message: impl Into<String>) -> InputError {
    InputError::new("malformed_certificate", message)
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

    /// The header of a certificate for strategies with this many `entries`.
    pub fn header(&mut self, entries: usize) -> Result<Header, InputError> {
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
            Kind { version: VERSION, .. }
                if memchr::memchr_iter(b',', &line).count() > 2 * entries + 32 =>
            {
                Err(InputError::new(
                    "wrong_game",
                    "the certificate's witness is too long for this game",
                ))
            }
            Kind { version: VERSION, .. } => serde_json::from_slice(&line).map_err(unreadable),
            Kind { version, .. } => {
                Err(malformed(format!("certificates of version {version} are unknown here")))
            }
        }
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<(), InputError> {
        self.source.read_exact(bytes).map_err(|error| self.failure(&error))
    }

    pub fn byte(&mut self) -> Result<u8, InputError> {
        let mut byte = [0];
        self.fill(&mut byte).map(|()| byte[0])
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

    /// The exact value of a double that is not negative.
    pub fn double(&mut self) -> Result<Rational, InputError> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        let value = Rational::try_from(f64::from_le_bytes(bytes)).ok();
        value
            .filter(|value| *value >= Rational::ZERO)
            .ok_or_else(|| malformed("a weight is negative or not finite"))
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
