//! The memory that this process holds. It needs Linux's `/proc`.

fn bytes(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once(field)?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0)
}

/// The bytes held now, which also become the peak so far.
pub fn restart() -> Option<f64> {
    drop(std::fs::write("/proc/self/clear_refs", "5"));
    bytes("VmRSS:")
}

/// The most bytes held since [`restart`].
pub fn peak() -> Option<f64> {
    bytes("VmHWM:")
}
