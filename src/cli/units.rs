//! Durations and sizes with their units, as flags give them.

const MIB: f64 = 1_048_576.0;

const TIMES: [(&str, f64); 5] =
    [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86_400.0)];

const SIZES: [(&str, f64); 7] = [
    ("B", 1.0),
    ("kB", 1e3),
    ("MB", 1e6),
    ("GB", 1e9),
    ("KiB", 1024.0),
    ("MiB", MIB),
    ("GiB", 1024.0 * MIB),
];

/// A number times the factor of its suffix, or times `bare` if it has none.
fn scaled(text: &str, bare: f64, units: &[(&str, f64)]) -> Option<f64> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let suffix = &text.trim()[number.len()..];
    let mut units = units.iter().copied().chain([("", bare)]);
    let (_, factor) = units.find(|(unit, _)| unit.eq_ignore_ascii_case(suffix))?;
    Some(number.trim().parse::<f64>().ok()? * factor)
}

pub(super) fn seconds(text: &str) -> Option<f64> {
    scaled(text, 1.0, &TIMES)
}

/// A number without a unit counts in so many bytes.
pub(super) fn bytes(text: &str, bare: f64) -> Option<f64> {
    scaled(text, bare, &SIZES)
}

/// The bytes in a size whose unit is MiB unless it names another.
pub(super) fn mebibytes(text: &str) -> Result<usize, &'static str> {
    let bytes = bytes(text, MIB).filter(|bytes| *bytes >= 0.0);
    bytes.map(|bytes| bytes as usize).ok_or("expected a size, as in 512MiB or 2GiB")
}
