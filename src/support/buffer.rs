//! Large zeroed arrays, on huge pages where the system has them.
//!
//! Ordinary pages cost a fault for every 4 KB filled, and a search misses the TLB at nearly every
//! node. `docs/performance.md` says where huge pages help, and where they cost time.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::{MmapMut, MmapOptions};

use super::memory::{CAN_MAP, check_room};

const HUGE_PAGE: usize = 2 << 20;

/// An array. The pages of a large one cost nothing until they are written.
#[derive(derive_more::From)]
pub(crate) enum Buffer<T> {
    #[from]
    Heap(Vec<T>),
    Pages {
        memory: MmapMut,
        bytes: usize,
    },
}

impl<T: Pod> Buffer<T> {
    pub fn zeroed(len: usize) -> Self {
        Self::try_zeroed(len).unwrap_or_else(|| Buffer::Heap(vec![T::zeroed(); len]))
    }

    /// `None` if the system refuses the memory, or would then have none to spare.
    pub fn try_zeroed(len: usize) -> Option<Self> {
        let bytes = len.checked_mul(size_of::<T>())?;
        if bytes < HUGE_PAGE || !CAN_MAP {
            return Some(Buffer::Heap(vec![T::zeroed(); len]));
        }
        let whole_pages = bytes.checked_next_multiple_of(HUGE_PAGE)?;
        let memory = MmapOptions::new().len(whole_pages).no_reserve_swap().map_anon().ok()?;
        check_room(HUGE_PAGE).ok()?;
        // Only a hint: ordinary pages give the same result.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        Some(Buffer::Pages { memory, bytes })
    }

    /// An empty array that can take `capacity` items without moving.
    pub fn with_room(capacity: usize) -> Self {
        let mut buffer = Self::try_zeroed(capacity).unwrap_or_default();
        buffer.truncate(0);
        buffer
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        match self {
            Buffer::Heap(items) => items.push(item),
            Buffer::Pages { memory, bytes } if *bytes + size_of::<T>() <= memory.len() => {
                memory[*bytes..][..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&item));
                *bytes += size_of::<T>();
            }
            Buffer::Pages { .. } => *self = Buffer::Heap([self, &[item][..]].concat()),
        }
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Buffer::Heap(items) => items.truncate(len),
            Buffer::Pages { bytes, .. } => *bytes = (*bytes).min(len * size_of::<T>()),
        }
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Buffer::Heap(Vec::new())
    }
}

impl<T: Pod> Clone for Buffer<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeroed(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Heap(items) => items,
            Buffer::Pages { memory, bytes } => bytemuck::cast_slice(&memory[..*bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Heap(items) => items,
            Buffer::Pages { memory, bytes } => bytemuck::cast_slice_mut(&mut memory[..*bytes]),
        }
    }
}
