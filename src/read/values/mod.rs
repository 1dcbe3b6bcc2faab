//! What cells mean in any format: figures, units, headings and the choice of fields.

pub(super) mod fields;
pub(super) mod figures;
pub(super) mod heading;
pub(super) mod reading;
pub(super) mod records;
