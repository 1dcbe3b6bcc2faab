//! Finding out that memory is short while that can still be an error.
//!
//! Safe Rust ends the process when an ordinary allocation is refused. So an array that grows with the
//! input grows by [`reserve`], and each later stage first asks [`check_room`] for all that it will take.

use memmap2::MmapOptions;

use super::error::{Detail, Error, Result};

/// Smaller needs are not worth a system call.
const LEAST_CHECKED: usize = 1 << 20;
/// For the stacks of threads, and whatever else is small.
const SPARE_BYTES: usize = 8 << 20;

pub(crate) fn out_of_memory() -> Error {
    Error::input("there is not enough memory for this network").with_detail(Detail::Memory)
}

/// WebAssembly has no pages to map, and no way to ask for room without taking it for good.
pub(super) const CAN_MAP: bool = !cfg!(target_family = "wasm");

/// WebAssembly is granted any need up to this size, of the 4 GiB that it can address.
const MOST_WITHOUT_MAPPING: usize = 1 << 30;

/// Fails unless the system would grant `bytes` more now.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    if !CAN_MAP {
        return if bytes <= MOST_WITHOUT_MAPPING { Ok(()) } else { Err(out_of_memory()) };
    }
    if bytes >= LEAST_CHECKED {
        let mut trial = MmapOptions::new();
        trial.len(bytes.saturating_add(SPARE_BYTES)).no_reserve_swap();
        trial.map_anon().map_err(|_| out_of_memory())?;
    }
    Ok(())
}

/// Makes room for `more` items.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| out_of_memory())
}
