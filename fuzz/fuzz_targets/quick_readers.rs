//! The quick readers must agree with the careful ones. Padding makes a contest file large enough
//! for the quick reader, and a comment keeps a list of links from it.
#![no_main]

use spamway::*;

fn outcome(format: Format, bytes: &[u8], ending: &[u8]) -> Option<Vec<u8>> {
    let mut reading = ReadOptions::default();
    reading.format = Some(format);
    let network =
        Network::read(Input::from_bytes("fuzz", [bytes, ending].concat()), &reading).ok()?;
    let mut options = SolveOptions::default();
    options.skip_unreachable = true;
    let mut plan = Vec::new();
    solve(&network, &options).unwrap().write_plan(PlanFormat::Csv, &mut plan).unwrap();
    Some(plan)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // These would change the meaning of what is added.
    if bytes.iter().any(|byte| matches!(byte, 0 | 0x1a | 0xfe | 0xff | b'"')) {
        return;
    }
    assert_eq!(
        outcome(Format::Contest, bytes, b""),
        outcome(Format::Contest, bytes, &[b' '; 1 << 16])
    );
    assert_eq!(outcome(Format::Links, bytes, b"\n"), outcome(Format::Links, bytes, b"\n#"));
});
