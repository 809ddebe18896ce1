//! The solver as a Python extension. Plans and replies are the JSON of the HTTP API, so
//! `firstmover.local` writes and reads them with the client's own code.

mod game;
mod refusal;
mod task;

use pyo3::prelude::*;

#[pymodule]
fn firstmover_native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("RefusedError", module.py().get_type::<refusal::RefusedError>())?;
    module.add_class::<game::LoadedGame>()
}
