//! Reads a text file as editors and shells save them.

use std::path::Path;

/// The file's text. It may be UTF-8, or UTF-16 with a byte-order mark. Lines come to end in `\n`.
///
/// Bytes that are not UTF-8 are an error if `strict`, and otherwise become U+FFFD.
pub fn read(path: &Path, strict: bool) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let text = String::from_utf16(&Vec::from_iter(pairs.iter().copied().map(unit)));
        text.ok().filter(|_| odd.is_empty()).ok_or("not valid UTF-16")
    };
    let text = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => match std::str::from_utf8(&bytes) {
            Err(error) if strict => {
                let line =
                    1 + bytes[..error.valid_up_to()].iter().filter(|it| **it == b'\n').count();
                return Err(format!("line {line}: not UTF-8; save the file as UTF-8"));
            }
            _ => String::from_utf8_lossy(&bytes).into_owned(),
        },
    };
    if text.contains('\0') {
        return Err("not a text file; save it as UTF-8".into());
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
