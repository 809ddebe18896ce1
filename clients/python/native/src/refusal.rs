//! Bad input, on its way to Python.

use firstmover::{InputError, SolveError};
use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

pyo3::create_exception!(
    firstmover_native,
    RefusedError,
    PyValueError,
    "Its arguments are the code, the message and the place."
);

pub struct Refusal {
    code: &'static str,
    detail: String,
    place: Option<String>,
}

impl Refusal {
    pub fn new(code: &'static str, detail: impl ToString, place: Option<&str>) -> Self {
        Self { code, detail: detail.to_string(), place: place.map(str::to_owned) }
    }
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Self::new(error.code, &error, error.place.as_deref())
    }
}

impl From<SolveError> for Refusal {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Input(error) => error.into(),
            other => Self::new("numerical", other, None),
        }
    }
}

impl From<Refusal> for PyErr {
    fn from(Refusal { code, detail, place }: Refusal) -> Self {
        RefusedError::new_err((code, detail, place))
    }
}
