//! The default search and its certificates, through the library.

mod anytime;
mod brute_force;
mod cases;
mod doubt;
mod evaluation;
mod expanded;
mod forgery;
mod forgery_patrols;
mod forgery_rules;
mod forgery_types;
mod games;
mod long_fractions;
mod magnitudes;
mod patrol_games;
mod patrols;
mod properties;
mod security;
mod shortcuts;
mod support;
mod types;
