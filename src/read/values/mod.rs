//! What cells mean in any format: figures, units, headings and the choice of fields.

mod fields;
mod figures;
mod heading;
mod names;
mod reading;
pub(super) mod records;

pub(super) use fields::{Fields, HOST, LATENCY, LinkFields, NAME, PARENT, Role, SETTINGS, SITE};
pub(super) use figures::{
    Figures, counts_up, has_mark, is_entry, is_figure, is_fraction, is_gap, is_like_figure,
    is_minus_one, is_missing, is_whole, is_zero, latency_between, value_of, whole_number,
};
pub(super) use heading::{Heading, is_default_name};
pub(super) use names::{check_name, is_year, kind_of_non_name, not_a_name};
pub(super) use reading::{NO_LATENCY_HELP, Reading, Unbuilt};
pub(super) use records::{Keys, Member, Record, SAMPLE_RECORDS};
