//! Seeded families of games.
