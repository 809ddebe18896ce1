//! Bytes to games and back.
