//! From bytes to text, whatever program saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::support::{Error, Result, Warning, WarningKind, line_of};

const EXPORT_CSV: &str = "save the sheet as CSV, or convert it with pandas: `pd.read_excel(FILE).to_csv(OUT, index=False)`";
const UNPACK: &str = "unpack it first, or pipe it in";
const SAVE_AS_UTF8: &str = "save it as UTF-8";

/// First bytes, what they mean and what to do.
const SIGNATURES: [(&[u8], &str, &str); 9] = [
    (b"PK\x03\x04", "an xlsx or ods workbook, or another zip file", EXPORT_CSV),
    (b"\xd0\xcf\x11\xe0", "an xls workbook", EXPORT_CSV),
    (b"\x1f\x8b", "a gzip file", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a zstd file", UNPACK),
    (b"\xfd7zXZ", "an xz file", UNPACK),
    (b"%PDF-", "a PDF file", "copy the table into a text file"),
    (b"{\\rtf", "a rich text file", "save it as plain text"),
    (b"\xff\xfe\0\0", "UTF-32", SAVE_AS_UTF8),
    (b"\0\0\xfe\xff", "UTF-32", SAVE_AS_UTF8),
];

/// The encoding that the first bytes show, and the length of its byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> Result<(&'static Encoding, usize)> {
    if let Some((_, found, help)) = SIGNATURES.iter().find(|(start, ..)| bytes.starts_with(start)) {
        return Err(Error::expected("UTF-8 or UTF-16 text", found).with_help(*help));
    }
    if let Some(marked) = Encoding::for_bom(bytes) {
        return Ok(marked);
    }
    // A name in a saved plan may hold zero bytes, so a start in plain ASCII is trusted over them.
    if bytes.first_chunk::<32>().is_some_and(|start| start.iter().all(u8::is_ascii_graphic)) {
        return Ok((UTF_8, 0));
    }

    let sample = &bytes[..bytes.len().min(1024)];
    // Digits and separators in UTF-16 put a zero in every other byte.
    let zeros_from =
        |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (0, 0) => Ok((UTF_8, 0)),
        (even, odd) if odd > sample.len() / 8 && odd > 8 * even => Ok((UTF_16LE, 0)),
        (even, odd) if even > sample.len() / 8 && even > 8 * odd => Ok((UTF_16BE, 0)),
        _ => Err(Error::input("expected text, found binary data (it has zero bytes)")),
    }
}

/// The text, without a byte-order mark or a final Ctrl-Z.
pub(crate) fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<Warning>) -> Result<Cow<'a, str>> {
    let (encoding, mark) = encoding_of(bytes)?;
    let bytes = &bytes[mark..];

    // The crate's own UTF-8 check first asks the processor what it has, which slows a small run.
    let decoded = match encoding == UTF_8 {
        true => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        false => encoding.decode_without_bom_handling_and_without_replacement(bytes),
    };
    let text = match decoded {
        Some(text) => text,
        None if encoding == UTF_8 && mark == 0 => {
            let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
            // A non-breaking space is the same in every Windows code page.
            if let Some(at) =
                text.find(|character: char| character > '\u{7f}' && character != '\u{a0}')
            {
                let line = line_of(&text, at);
                let message = format!(
                    "the file is not UTF-8, so it was read as Windows-1252 (see line {line})"
                );
                warnings.push(Warning::new(WarningKind::Encoding, message));
            }
            text
        }
        None => {
            let text = encoding.decode_without_bom_handling(bytes).0;
            let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            let expected = format!("{} text", encoding.name());
            return Err(Error::expected(expected, "bytes that are not").at(&text, at..at + 1));
        }
    };

    let Some(len) = text.trim_end().strip_suffix('\x1a').map(str::len) else {
        return Ok(text);
    };
    Ok(match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[..len]),
        Cow::Owned(text) => Cow::Owned(text[..len].to_owned()),
    })
}

/// The whole lines among the first bytes of a longer input, or all of a line that goes on.
pub(crate) fn decode_opening(bytes: &[u8]) -> Result<String> {
    let (encoding, mark) = encoding_of(bytes)?;
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    Ok(text[..text.rfind(['\n', '\r']).unwrap_or(text.len())].to_owned())
}
