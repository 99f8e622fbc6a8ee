//! Commands that were put off, since a limit was reached while they were read. They wait as text.

use std::collections::VecDeque;

use crate::smtlib::read::Text;

/// What a command needs of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Assert,
    /// Declares or defines a name, or the logic.
    Declare,
    Push(u32),
    Pop(u32),
    ResetAssertions,
    Check,
    /// Asks about the result of the last check.
    Inquire,
    /// Needs none of them.
    Independent,
    Reset,
    /// Needs all of them.
    Other,
}

impl Role {
    /// For a command with this name. `rest` is its text from there to the closing parenthesis, trimmed.
    pub fn of(name: &[u8], rest: &[u8]) -> Self {
        let levels = || match rest {
            [] => Some(1),
            digits => str::from_utf8(digits).ok().filter(|_| digits[0].is_ascii_digit())?.parse().ok(),
        };
        let keyword = || rest.split(u8::is_ascii_whitespace).next();
        match name {
            b"assert" | b"assert-soft" | b"maximize" | b"minimize" => Self::Assert,
            b"declare-const" | b"declare-fun" | b"declare-sort" | b"set-info" | b"set-logic" => Self::Declare,
            b"define-const" | b"define-fun" | b"define-sort" | b"define-fun-rec" | b"define-funs-rec" => Self::Declare,
            b"push" => levels().map_or(Self::Other, Self::Push),
            b"pop" => levels().map_or(Self::Other, Self::Pop),
            b"check-sat" | b"check-sat-assuming" | b"check-sat-assuming-model" | b"check-sat-using" => Self::Check,
            b"get-model" | b"get-value" | b"get-assignment" | b"get-unsat-core" => Self::Inquire,
            b"get-unsat-assumptions" | b"get-unsat-model-interpolant" | b"eval" => Self::Inquire,
            b"get-objectives" => Self::Inquire,
            b"exit" | b"echo" | b"get-proof" => Self::Independent,
            b"get-info" if matches!(rest, b":reason-unknown" | b":all-statistics" | b":name" | b":version") => {
                Self::Independent
            }
            b"set-option" if matches!(keyword(), Some(b":timeout" | b":timeout-ms" | b":memory-limit")) => {
                Self::Independent
            }
            b"reset-assertions" if rest.is_empty() => Self::ResetAssertions,
            b"reset" if rest.is_empty() => Self::Reset,
            _ => Self::Other,
        }
    }

    /// Whether the command has no reply unless it fails.
    pub fn can_wait(self) -> bool {
        matches!(self, Self::Assert | Self::Declare | Self::Push(_) | Self::Pop(_) | Self::ResetAssertions)
    }

    /// Whether the command changes nothing but names until its last step, so that it can be abandoned.
    pub fn can_stop(self) -> bool {
        matches!(self, Self::Assert | Self::Declare | Self::Check)
    }
}

#[derive(Default)]
pub(super) struct Backlog(pub VecDeque<(Role, Text)>);

impl Backlog {
    /// Drops the assertions that a later command takes back, so that one which is too large holds up no check outside
    /// its scope. `levels` are open before the first command.
    pub fn drop_retracted(&mut self, mut levels: u64) {
        let (mut in_force, mut is_kept) = (Vec::new(), vec![true; self.0.len()]);
        for (index, (role, text)) in self.0.iter().enumerate() {
            match *role {
                // A definition may use its names.
                Role::Assert if text.contains(b":named") => {}
                Role::Assert => in_force.push((index, levels)),
                Role::Push(count) => levels += u64::from(count),
                Role::Pop(count) => levels = levels.checked_sub(count.into()).unwrap_or(levels),
                Role::ResetAssertions => levels = 0,
                _ => {}
            }
            let is_retracted = |entry: &mut (usize, u64)| entry.1 > levels || *role == Role::ResetAssertions;
            while let Some((index, _)) = in_force.pop_if(is_retracted) {
                is_kept[index] = false;
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.0.retain(|_| is_kept.next() == Some(true));
    }
}
