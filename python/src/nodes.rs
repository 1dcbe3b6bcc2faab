//! The order of a request's nodes, which masks and arrays go by.

use pyo3::prelude::*;
use spamway::{Network, Request, held};

use crate::failure::raise;
use crate::inputs::Source;
use crate::settings::{SettingTexts, parse};

#[pyclass(frozen, module = "spamway._core")]
pub struct Nodes(Network);

#[pymethods]
impl Nodes {
    /// Reads the inputs, and leaves them as they were for the request itself.
    #[new]
    fn new(
        py: Python,
        networks: Vec<PyRef<Source>>,
        hosts: Option<PyRef<Source>>,
        settings: SettingTexts,
    ) -> PyResult<Nodes> {
        let mut request = Request::default();
        request.networks = networks.iter().map(|source| source.copy()).collect::<PyResult<_>>()?;
        request.hosts = hosts.map(|source| source.copy()).transpose()?;
        request.settings = parse(settings)?;
        py.detach(|| held::network_of(request)).map(Nodes).map_err(raise)
    }

    fn names(&self) -> Vec<String> {
        self.0.nodes().map(|node| node.name().into_owned()).collect()
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0.node(name).map(|node| node.index())
    }
}
