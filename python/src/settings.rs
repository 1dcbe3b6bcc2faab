//! A request's settings, from their text.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use spamway::Settings;

use crate::failure::raise;

/// Each setting's name, and its value as the command would take it.
pub type SettingTexts = Vec<(String, String)>;

pub fn parse(texts: SettingTexts) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for (key, text) in texts {
        let setting = Settings::ALL.iter().find(|setting| setting.key == key);
        let setting = setting.ok_or_else(|| PyTypeError::new_err(key))?;
        setting.set(&mut settings, &text).map_err(raise)?;
    }
    Ok(settings)
}

/// Each setting's name, its long option, and its help.
#[pyfunction]
pub fn settings() -> Vec<(&'static str, &'static str, &'static str)> {
    Settings::ALL.iter().map(|setting| (setting.key, setting.option, setting.help)).collect()
}
