//! The bytes of a script. More are read only when a token needs them, so a pipe never waits in vain.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read};

use crate::smtlib::failure::Position;

const FIRST_CAPACITY: usize = 1 << 14;
/// The buffer grows by at most this much at a time, so that little of it is filled with zeros in vain.
const MAX_GROWTH: usize = 1 << 20;

/// How compressed files begin, with the programs that unpack them.
const ARCHIVES: [(&[u8], &str); 5] = [
    (b"\x1F\x8B", "gzip"),
    (b"BZh", "bzip2"),
    (b"\xFD7zXZ", "xz"),
    (b"\x28\xB5\x2F\xFD", "zstd"),
    (b"PK\x03\x04", "zip"),
];

pub struct Input<'a> {
    source: &'a mut dyn Read,
    /// The bytes not yet taken are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_drained: bool,
    position: Position,
    previous: u8,
    /// Where [`Self::rewind`] goes to. The bytes from there on stay in the buffer.
    mark: Mark,
}

#[derive(Clone, Copy)]
struct Mark {
    start: usize,
    position: Position,
    previous: u8,
}

/// A piece of an input, with its place.
#[derive(Clone)]
pub struct Text(Box<[u8]>, Position);

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.as_bytes().into(), Position::START)
    }
}

impl Text {
    pub fn contains(&self, word: &[u8]) -> bool {
        self.0.windows(word.len()).any(|window| window == word)
    }
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.into())
}

/// The text of a token: UTF-8 if it can be, else Windows-1252, which has all the letters of Latin-1.
#[inline]
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let letter = |&byte: &u8| FROM_0X80.chars().nth(byte.wrapping_sub(0x80).into()).unwrap_or(byte.into());
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(letter).collect(), Cow::Borrowed)
}

impl<'a> Input<'a> {
    /// Tells UTF-16 by a byte-order mark, or by a first character in ASCII.
    pub fn new(source: &'a mut dyn Read) -> io::Result<Self> {
        let mut input = Self::empty(source, vec![0; FIRST_CAPACITY], Position::START);
        for (mark, format) in ARCHIVES {
            if input.starts_with(mark)? {
                return Err(invalid(format!("it is compressed with {format}: unpack it first")));
            }
        }
        match [input.peek(0)?, input.peek(1)?].map(|byte| byte.unwrap_or(b' ')) {
            [0xEF, 0xBB] if input.peek(2)? == Some(0xBF) => input.start = 3,
            [0xFF, 0xFE] => input.decode_utf16(2, u16::from_le_bytes)?,
            [0xFE, 0xFF] => input.decode_utf16(2, u16::from_be_bytes)?,
            [b'\t'..=b'~', 0] => input.decode_utf16(0, u16::from_le_bytes)?,
            [0, b'\t'..=b'~'] => input.decode_utf16(0, u16::from_be_bytes)?,
            _ if input.buffer[..input.end.min(16)].contains(&0) => return Err(invalid("it is binary, and not text")),
            _ => {}
        }
        Ok(input)
    }

    fn empty(source: &'a mut dyn Read, buffer: Vec<u8>, position: Position) -> Self {
        let mark = Mark { start: 0, position, previous: 0 };
        Self { source, buffer, start: 0, end: 0, is_drained: false, position, previous: 0, mark }
    }

    /// The input of `text` and then `source`.
    pub fn over(Text(bytes, position): Text, source: &'a mut dyn Read) -> Self {
        Self { end: bytes.len(), ..Self::empty(source, bytes.into(), position) }
    }

    pub fn mark(&mut self) {
        self.mark = Mark { start: self.start, position: self.position, previous: self.previous };
    }

    /// Goes back to the last mark.
    pub fn rewind(&mut self) {
        Mark { start: self.start, position: self.position, previous: self.previous } = self.mark;
    }

    /// The next bytes, which have been looked at.
    pub fn ahead(&self, count: usize) -> &[u8] {
        &self.buffer[self.start..self.start + count]
    }

    /// Like [`Self::take`], for later.
    pub fn cut(&mut self, count: usize) -> Text {
        let position = self.position;
        Text(self.take(count).into(), position)
    }

    fn starts_with(&mut self, mark: &[u8]) -> io::Result<bool> {
        for (offset, &byte) in mark.iter().enumerate() {
            if self.peek(offset)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn decode_utf16(&mut self, start: usize, unit: fn([u8; 2]) -> u16) -> io::Result<()> {
        while self.refill()? {}
        let (pairs, odd) = self.buffer[start..self.end].as_chunks();
        let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
        let text = text.ok().filter(|_| odd.is_empty());
        self.buffer = text.ok_or_else(|| invalid("it begins as UTF-16, but is not valid UTF-16"))?.into_bytes();
        self.end = self.buffer.len();
        Ok(())
    }

    /// The place of the next byte.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The byte that follows `offset` others.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> io::Result<Option<u8>> {
        while self.start + offset >= self.end {
            if !self.refill()? {
                return Ok(None);
            }
        }
        Ok(Some(self.buffer[self.start + offset]))
    }

    /// The offset of the first byte from `offset` on that is `wanted`, or else of the end of the input.
    #[inline]
    pub fn find(&mut self, mut offset: usize, wanted: impl Fn(u8) -> bool) -> io::Result<usize> {
        loop {
            if let Some(more) = self.buffer[self.start + offset..self.end].iter().position(|&byte| wanted(byte)) {
                return Ok(offset + more);
            }
            offset = self.end - self.start;
            if !self.refill()? {
                return Ok(offset);
            }
        }
    }

    /// The offset of the bar that closes a symbol whose text begins at `offset`, or else of the end of the input.
    ///
    /// Z3 writes `\|` for a bar in a name. Before a space, a parenthesis or a comment it is the end of a name such as `|C:\|`.
    pub fn closing_bar(&mut self, mut offset: usize) -> io::Result<usize> {
        loop {
            offset = self.find(offset, |byte| byte == b'|')?;
            let is_escaped = self.peek(offset)?.is_some() && self.peek(offset - 1)? == Some(b'\\');
            if !is_escaped || self.peek(offset + 1)?.is_none_or(|next| next <= b' ' || b"();".contains(&next)) {
                return Ok(offset);
            }
            offset += 1;
        }
    }

    /// Takes bytes that have been looked at.
    #[inline]
    pub fn take(&mut self, count: usize) -> &[u8] {
        let bytes = &self.buffer[self.start..self.start + count];
        self.start += count;
        for &byte in bytes {
            match byte {
                b'\n' if self.previous == b'\r' => {}
                b'\n' | b'\r' => self.position = Position { line: self.position.line.saturating_add(1), column: 1 },
                0x80..0xC0 => {}
                _ => self.position.column = self.position.column.saturating_add(1),
            }
            self.previous = byte;
        }
        bytes
    }

    /// Gives up the rest of the input.
    pub fn abandon(&mut self) {
        (self.start, self.is_drained) = (self.end, true);
    }

    /// Reads once, and tells whether that gave anything.
    #[cold]
    fn refill(&mut self) -> io::Result<bool> {
        let done = std::mem::take(&mut self.mark.start);
        if done > 0 {
            self.buffer.copy_within(done..self.end, 0);
            (self.start, self.end) = (self.start - done, self.end - done);
        }
        while !self.is_drained {
            if self.end == self.buffer.len() {
                self.buffer.resize(self.end + self.end.min(MAX_GROWTH), 0);
            }
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.is_drained = true,
                Ok(count) => {
                    self.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}
