//! The figure that a 32-bit float stands for.

/// Adding this and taking it off again rounds a float to a whole number, and halves to the even one.
const ROUNDER: f64 = (1u64 << 52) as f64;
const POWERS_OF_TEN: [f64; 10] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/// From here on, the floats are whole numbers that lie more than 1 apart.
const LEAST_COARSE: f32 = (1 << 24) as f32;

/// The shortest decimal that gives this float, as NumPy prints it: 100.1, and not 100.099998474.
#[inline]
pub fn as_printed(float: f32) -> f64 {
    let exact = f64::from(float);
    if !float.is_finite() || float <= 0.0 {
        return exact;
    }
    if float >= LEAST_COARSE {
        return float.to_string().parse().unwrap_or(exact);
    }

    // With these places, no two decimals give the same float. A bit is worth 0.3 places.
    let exponent = (float.to_bits() >> 23) as i32 - 127;
    let safe_places = ((23 - exponent) * 3 / 10).min(9) as usize;
    let mut rounded = POWERS_OF_TEN[safe_places..]
        .iter()
        .map(|power| (exact * power + ROUNDER - ROUNDER) / power);
    rounded.find(|&decimal| decimal as f32 == float).unwrap_or(exact)
}
