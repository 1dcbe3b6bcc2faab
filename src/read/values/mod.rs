//! What cells mean in any format: figures, units, headings and the choice of fields.

mod fields;
mod figures;
mod heading;
mod reading;
pub(super) mod records;

pub(super) use fields::*;
pub(super) use figures::*;
pub(super) use heading::*;
pub(super) use reading::*;
pub(super) use records::{Keys, Member, Record, SAMPLE_RECORDS};
