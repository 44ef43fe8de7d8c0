//! Values as short text, if they are `Debug`.

use alloc::string::String;
use core::fmt::{self, Debug, Write};

use crate::thresholds::MAX_SHOWN_BYTES;

pub type Shown<'v> = Option<&'v dyn Debug>;

/// Integer fallback selects the impl after inference, as in [`hashing`](crate::matchers::hashing).
pub trait Shows<Fallback> {
    #[inline]
    fn shown(&self) -> Shown<'_> {
        None
    }
}

impl<T> Shows<u8> for T {}

impl<T: Debug> Shows<i32> for T {
    #[inline]
    fn shown(&self) -> Shown<'_> {
        Some(self)
    }
}

#[inline]
pub fn shown<T: Shows<Fallback>, Fallback>(value: &T, _: Fallback) -> Shown<'_> {
    value.shown()
}

struct Short(String);

impl Write for Short {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fitting = text.floor_char_boundary(MAX_SHOWN_BYTES - self.0.len());
        self.0.push_str(&text[..fitting]);
        if fitting == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

pub fn text_of(value: Shown<'_>) -> Option<String> {
    let mut text = Short(String::new());
    let is_whole = write!(text, "{:?}", value?).is_ok();
    Some(if is_whole { text.0 } else { text.0 + "…" })
}
