//! The library's settings as options of the command.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use spamway::{Choice, Setting, Settings};

#[derive(Default)]
pub struct SettingArgs<const IS_FOR_CHECK: bool>(pub Settings);

impl<const IS_FOR_CHECK: bool> SettingArgs<IS_FOR_CHECK> {
    fn offered() -> impl Iterator<Item = &'static Setting> {
        Settings::ALL.iter().filter(|setting| IS_FOR_CHECK || !setting.is_for_check())
    }
}

impl<const IS_FOR_CHECK: bool> Args for SettingArgs<IS_FOR_CHECK> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::offered().map(as_option))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const IS_FOR_CHECK: bool> FromArgMatches for SettingArgs<IS_FOR_CHECK> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut settings = Self::default();
        settings.update_from_arg_matches(matches).map(|()| settings)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for setting in Self::offered() {
            for text in matches.get_raw(setting.key).into_iter().flatten() {
                let set = setting.set(&mut self.0, &text.to_string_lossy());
                set.map_err(|error| clap::Error::raw(ErrorKind::InvalidValue, error))?;
            }
        }
        Ok(())
    }
}

fn as_option(setting: &'static Setting) -> Arg {
    let option =
        Arg::new(setting.key).long(setting.option).help(setting.help).help_heading(setting.group);
    if setting.value_name.is_empty() {
        return option.action(ArgAction::SetTrue).short((setting.key == "verbose").then_some('v'));
    }

    let option = option.value_name(setting.value_name);
    let choices = setting.choices();
    if !choices.is_empty() {
        return option.value_parser(words(choices));
    }

    let check = |text: &str| {
        setting.set(&mut Settings::default(), text).map_err(|error| error.message().to_owned())
    };
    option.allow_negative_numbers(true).value_parser(check)
}

fn words(choices: impl IntoIterator<Item = [&'static str; 2]>) -> PossibleValuesParser {
    PossibleValuesParser::new(
        choices.into_iter().map(|[word, help]| PossibleValue::new(word).help(help)),
    )
}

/// Parses one of the library's enums, which know nothing of clap.
pub fn one_of<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    words(T::CHOICES.iter().map(|&(word, _, help)| [word, help]))
        .try_map(|word| T::from_word(&word))
}
