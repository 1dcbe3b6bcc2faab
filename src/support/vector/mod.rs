//! The processor-specific code, and the only `unsafe` in the crate.
//!
//! The vector scanners turn digits into numbers 64 bytes at a time. Without them, a run on a large
//! contest file takes 1.3 to 2 times as long. `portable` is their safe twin: it defines the right
//! result, and takes over for any text that they decline.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod blocks;
mod portable;

/// The room that [`scan_numbers`] needs: vector stores run past the last number.
pub(crate) fn room_for_numbers(text_len: usize) -> usize {
    text_len / 2 + 48
}

/// Writes the numbers of `text` to the front of `numbers` and returns how many there are.
/// `None` unless `text` is only numbers below 2^32 among spaces, tabs and line ends.
pub(crate) fn scan_numbers(text: &[u8], numbers: &mut [u32]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if let Some(count) = avx512::scan(text, numbers).or_else(|| avx2::scan(text, numbers)) {
        return Some(count);
    }
    portable::scan(text, numbers)
}

/// Asks for `items[index]` to be brought into the cache. Its safe twin is to do nothing.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    type Scanner = fn(&[u8], &mut [u32]) -> Option<usize>;

    fn run(scanner: Scanner, text: &[u8]) -> Option<Vec<u32>> {
        let mut numbers = vec![u32::MAX; room_for_numbers(text.len())];
        scanner(text, &mut numbers).map(|count| numbers[..count].to_vec())
    }

    /// Holds each scanner that this processor has to the twin's result.
    fn compare(text: &[u8]) {
        let expected = run(portable::scan, text);
        assert_eq!(run(scan_numbers, text), expected);
        #[cfg(target_arch = "x86_64")]
        {
            let has_long_number =
                text.split(|byte| !byte.is_ascii_digit()).any(|digits| digits.len() > 8);
            let expected = if has_long_number { None } else { expected };
            if avx2::is_available() {
                assert_eq!(run(avx2::scan, text), expected, "{}", text.escape_ascii());
            }
            if avx512::is_available() {
                assert_eq!(run(avx512::scan, text), expected, "{}", text.escape_ascii());
            }
        }
    }

    #[test]
    fn the_twin_reads_plain_numbers_only() {
        assert_eq!(run(portable::scan, b" 12\t007\r\n4294967295"), Some(vec![12, 7, u32::MAX]));
        for text in ["4294967296", "1 -2", "1.5", "1 # note"] {
            assert_eq!(run(portable::scan, text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn every_length_of_number_at_every_offset() {
        for offset in 0..200 {
            for length in 1..=11 {
                for ending in ["", "\n", " 5"] {
                    let digits = &"39876543210"[..length];
                    compare(format!("{:offset$}{digits}{ending}", "").as_bytes());
                }
            }
        }
    }

    #[test]
    fn every_byte_at_every_offset() {
        for offset in 0..130 {
            for byte in 0..=u8::MAX {
                let mut text = b"7 ".repeat(65);
                text[offset] = byte;
                compare(&text);
            }
        }
    }

    #[test]
    fn random_text_cut_at_every_length() {
        let mut random = Random::new(1);
        for longest in (1..=8).cycle().take(40) {
            let mut text = Vec::new();
            while text.len() < 300 {
                text.extend((0..=random.below(longest)).map(|_| b'0' + random.below(10) as u8));
                text.extend(random.pick(&[" ", " ", "\t", "\n", "\r\n", "   "]).unwrap().bytes());
            }
            for length in 0..text.len() {
                compare(&text[..length]);
            }
        }
    }
}
