//! Every format, read and written through the library.

mod bayesian;
mod fuzz;
mod gambit;
mod games;
mod intervals;
mod json;
mod limits;
mod matrix;
mod matrix_faults;
mod matrix_lists;
mod matrix_owners;
mod matrix_printed;
mod npy;
mod npz;
mod other_tools;
mod patches;
mod reading;
mod resources;
mod rewritten;
mod round_trip;
mod samples;
mod sheet;
mod sheets;
mod support;
mod text_formats;
