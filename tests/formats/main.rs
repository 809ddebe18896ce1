//! Every format, read and written through the library.

mod fuzz;
mod games;
mod json;
mod limits;
mod npy;
mod round_trip;
mod samples;
mod sheet;
mod support;
mod text_formats;
