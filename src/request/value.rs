//! The types that a setting may have, each to and from text.

use std::str::FromStr;
use std::time::Duration;

use super::words::Choice;
use crate::support::{Error, Result, quoted};
use crate::{Time, TimeUnit};

pub(super) trait Value: Sized {
    const IS_QUOTED_IN_JSON: bool = false;

    fn parse(text: &str) -> Result<Self>;

    /// `None` if the setting is not given.
    fn to_text(&self) -> Option<String>;

    /// Each word that the value may be, with a line of help.
    fn choices() -> Vec<[&'static str; 2]> {
        Vec::new()
    }
}

impl<T: Choice + PartialEq> Value for Option<T> {
    const IS_QUOTED_IN_JSON: bool = true;

    fn parse(text: &str) -> Result<Self> {
        T::from_word(text).map(Some)
    }

    fn to_text(&self) -> Option<String> {
        let &(word, ..) = T::CHOICES.iter().find(|choice| Some(choice.1) == *self)?;
        Some(word.to_owned())
    }

    fn choices() -> Vec<[&'static str; 2]> {
        T::CHOICES.iter().map(|&(word, _, help)| [word, help]).collect()
    }
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self> {
        parse_as(text, "true or false")
    }

    fn to_text(&self) -> Option<String> {
        self.then(|| "true".to_owned())
    }
}

impl Value for Option<String> {
    const IS_QUOTED_IN_JSON: bool = true;

    fn parse(text: &str) -> Result<Self> {
        Ok(Some(text.to_owned()))
    }

    fn to_text(&self) -> Option<String> {
        self.clone()
    }
}

impl Value for Option<Time> {
    fn parse(text: &str) -> Result<Self> {
        text.parse().map(Some)
    }

    fn to_text(&self) -> Option<String> {
        self.map(|time| time.to_string())
    }
}

impl Value for Option<Duration> {
    fn parse(text: &str) -> Result<Self> {
        text.parse::<Time>()?.to_duration(TimeUnit::Seconds).map(Some)
    }

    fn to_text(&self) -> Option<String> {
        self.map(|limit| limit.as_secs_f64().to_string())
    }
}

macro_rules! numbers {
    ($($kind:ty: $expected:literal;)+) => {$(
        impl Value for Option<$kind> {
            fn parse(text: &str) -> Result<Self> {
                parse_as(text, $expected).map(Some)
            }

            fn to_text(&self) -> Option<String> {
                self.map(|number| number.to_string())
            }
        }
    )+};
}

numbers! {
    u32: "a whole number from 0 to 4294967295";
    u64: "a whole number from 0 to 2^64 - 1";
    f64: "a number";
}

fn parse_as<T: FromStr>(text: &str, expected: &str) -> Result<T> {
    text.parse().map_err(|_| Error::expected(expected, quoted(text)).of_setting())
}
