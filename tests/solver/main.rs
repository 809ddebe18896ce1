//! The default search and its certificates, through the library.

mod anytime;
mod brute_force;
mod cases;
mod evaluation;
mod forgery;
mod games;
mod properties;
mod security;
mod support;
