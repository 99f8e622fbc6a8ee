//! Why a command failed.

use std::fmt;

/// A place in the input. Both numbers count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };
}

#[derive(Debug)]
pub struct Failure {
    pub position: Position,
    pub message: String,
    /// Whether the command may be right, and only needs something that mcsat lacks.
    pub is_refusal: bool,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    #[cold]
    pub fn new(position: Position, message: impl fmt::Display) -> Self {
        Self { position, message: message.to_string(), is_refusal: false }
    }
}

/// The reply to the failed command.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position;
        write!(f, "(error \"line {line} column {column}: {}\")", self.message.replace('"', "\"\""))
    }
}
