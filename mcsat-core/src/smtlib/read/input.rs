//! The bytes of a script. More are read only when a token needs them, so a pipe never waits in vain.

use std::io::{self, ErrorKind, Read};

use crate::smtlib::failure::Position;

const FIRST_CAPACITY: usize = 1 << 14;

pub struct Input<'a> {
    source: &'a mut dyn Read,
    /// The bytes not yet taken are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_drained: bool,
    position: Position,
    previous: u8,
}

impl<'a> Input<'a> {
    /// Reads UTF-8, or UTF-16 after a byte-order mark.
    pub fn new(source: &'a mut dyn Read) -> io::Result<Self> {
        let (buffer, position) = (vec![0; FIRST_CAPACITY], Position { line: 1, column: 1 });
        let mut input = Self { source, buffer, start: 0, end: 0, is_drained: false, position, previous: 0 };
        if input.starts_with(b"\xEF\xBB\xBF")? {
            input.start = 3;
        } else if input.starts_with(b"\xFF\xFE")? {
            input.decode_utf16(u16::from_le_bytes)?;
        } else if input.starts_with(b"\xFE\xFF")? {
            input.decode_utf16(u16::from_be_bytes)?;
        }
        Ok(input)
    }

    fn starts_with(&mut self, mark: &[u8]) -> io::Result<bool> {
        for (offset, &byte) in mark.iter().enumerate() {
            if self.peek(offset)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn decode_utf16(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<()> {
        while self.refill()? {}
        let (pairs, odd) = self.buffer[2..self.end].as_chunks();
        let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
        let text = text.ok().filter(|_| odd.is_empty());
        self.buffer = text.ok_or_else(|| io::Error::new(ErrorKind::InvalidData, "invalid UTF-16"))?.into_bytes();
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
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while !self.is_drained {
            if self.end == self.buffer.len() {
                self.buffer.resize(2 * self.end, 0);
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
