//! Data that a program holds in arrays, such as a data frame or a sparse matrix.
//!
//! The program first shows the headings and a sample as text, and `choice` reads those as a file's
//! are read. Only the chosen columns then cross, as numbers. An error's line is the one that the
//! table's file would have, so the first row is on line 2.

mod array;
mod as_list;
mod as_matrix;
mod attributes;
mod choice;
mod figures;
mod frame;
mod links;
mod provenance;
mod sheet;
mod sides;

pub(crate) use array::Array;
pub use as_list::LinkColumns;
pub use as_matrix::MatrixNode;
pub(crate) use attributes::choose_attribute;
pub use choice::FrameReading;
pub(crate) use choice::choose_reading;
pub use figures::read_figures;
pub use frame::Frame;
pub use links::HeldLinks;
pub use provenance::Provenance;
