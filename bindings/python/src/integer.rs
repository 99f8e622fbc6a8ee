//! Integers of any size. Large ones cross in hexadecimal, on which Python sets no limit of length.

use mcsat_algebra::Integer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyInt;

/// A Python `int`.
pub struct Int(pub Integer);

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(small) = object.extract::<i64>() {
            return Ok(Self(small.into()));
        }
        let digits: String = object.cast::<PyInt>()?.call_method1("__format__", ("x",))?.extract()?;
        Integer::from_str_radix(&digits, 16).map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.to_i64() {
            Some(small) => Ok(PyInt::new(py, small).into_any()),
            None => py.get_type::<PyInt>().call1((self.0.to_string_radix(16), 16)),
        }
    }
}
