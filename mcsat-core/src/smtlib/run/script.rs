//! Runs the commands of one input in order, under the limits of the check that they lead up to.
//!
//! Once a limit is reached, commands without a reply are put off, and the check answers `unknown`. The next command that
//! needs them catches up, so nothing is lost.

use std::io::{self, Read, Write};
use std::rc::Rc;

use mcsat_algebra::backstop::{self, Watch};

use super::backlog::Role;
use super::{Interpreter, Reply};
use crate::Answer;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Lexer, Sexp, Token};
use crate::solver::Clock;

/// Tokens between two looks at the clock.
const POLL_PERIOD: usize = 4096;

/// What came of trying to run a command.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done,
    /// A limit was reached. The command has changed nothing, and is still to be read.
    Late,
    End,
}

/// An input whose delays do not count.
struct Excused<'a>(&'a mut dyn Read, &'a Clock);

impl Read for Excused<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.excusing(|| self.0.read(buffer))
    }
}

struct Script<'a> {
    interpreter: &'a mut Interpreter,
    output: &'a mut dyn Write,
    clock: &'a Clock,
    watch: Watch,
    tokens: Vec<Token>,
    /// The number of tokens that were read since the last look at the clock.
    unpolled: usize,
    errors: usize,
}

/// Gives the number of commands that failed.
pub(super) fn run(interpreter: &mut Interpreter, input: &mut dyn Read, output: &mut dyn Write) -> io::Result<usize> {
    let clock = Rc::new(Clock::new(&interpreter.session.solver));
    let (mut input, watched) = (Excused(input, &clock), clock.clone());
    let (mut lexer, watch) = (Lexer::new(&mut input)?, Rc::new(move || watched.poll()));
    let mut script = Script { interpreter, output, clock: &clock, watch, tokens: Vec::new(), unpolled: 0, errors: 0 };
    loop {
        let is_behind = !script.interpreter.backlog.0.is_empty();
        let outcome = match if is_behind { Outcome::Late } else { script.step(&mut lexer, true)? } {
            Outcome::Late => script.step_behind(&mut lexer)?,
            outcome => outcome,
        };
        if outcome == Outcome::End {
            return Ok(script.errors);
        }
    }
}

impl Script<'_> {
    /// Reads the next command and runs it.
    fn step(&mut self, lexer: &mut Lexer, is_limited: bool) -> io::Result<Outcome> {
        let Interpreter { words, session, .. } = &mut *self.interpreter;
        // A client that waits for `success` needs to know now whether the command was right.
        let watch = Some(&self.watch).filter(|_| is_limited && !session.settings.print_success);
        if self.unpolled >= POLL_PERIOD && watch.is_some_and(|watch| watch().is_err()) {
            return Ok(Outcome::Late);
        }
        let Some(read) = unless_late(watch, || lexer.command(words, &mut self.tokens)) else {
            lexer.rewind();
            return Ok(Outcome::Late);
        };
        self.unpolled = self.unpolled % POLL_PERIOD + self.tokens.len();
        let command = match read? {
            None => return Ok(Outcome::End),
            Some(Err(failure)) => return self.reply(Err(failure)).map(|()| Outcome::Done),
            Some(Ok(())) => Sexp::new(&self.tokens, words),
        };
        let name = command.items().next().map_or("", Sexp::bare);
        let (role, is_exit) = (Role::of(name.as_bytes(), &[]), name == "exit" && command.items().count() == 1);
        session.solver.count_time_from(self.clock);
        let is_late = role == Role::Check && watch.is_some() && self.clock.reason().is_some();
        let result = if is_late { None } else { session.attempt(command, watch.filter(|_| role.can_stop())) };
        let Some(result) = result else {
            lexer.rewind();
            return Ok(Outcome::Late);
        };
        let ends_turn = !role.can_wait() || session.settings.print_success;
        if matches!(name, "pop" | "reset-assertions" | "get-value" | "eval") || name.starts_with("check-sat-assuming") {
            session.parser.collect_garbage(session.solver.assertions().iter().map(|assertion| assertion.formula));
        }
        session.stack.live_words.take().into_iter().for_each(|count| words.truncate(count));
        self.reply(result)?;
        if ends_turn {
            self.begin_turn();
        }
        Ok(if is_exit { Outcome::End } else { Outcome::Done })
    }

    /// Like [`Self::step`], once a limit was reached or while commands wait.
    fn step_behind(&mut self, lexer: &mut Lexer) -> io::Result<Outcome> {
        let Some(outline) = lexer.outline()? else { return Ok(Outcome::End) };
        let (role, length) = (Role::of(outline.name, outline.rest), outline.length);
        match role {
            _ if role.can_wait() => {
                self.interpreter.backlog.0.push_back((role, lexer.cut(length)));
                return Ok(Outcome::Done);
            }
            Role::Check => {
                if !self.catch_up(true)? || self.step(lexer, true)? == Outcome::Late {
                    lexer.cut(length);
                    self.give_up()?;
                }
                return Ok(Outcome::Done);
            }
            Role::Independent => {}
            Role::Inquire if !self.interpreter.session.solver.has_verdict() => {}
            Role::Reset => self.interpreter.backlog.0.clear(),
            _ => drop(self.catch_up(false)?),
        }
        self.step(lexer, false)
    }

    /// Runs the commands that wait, and says whether it got through them.
    fn catch_up(&mut self, is_limited: bool) -> io::Result<bool> {
        if is_limited && self.clock.reason().is_some() {
            return Ok(false);
        }
        let Interpreter { session, backlog, .. } = &mut *self.interpreter;
        // With global declarations, the names in an assertion outlive it.
        if !session.settings.global_declarations {
            backlog.drop_retracted(session.stack.levels());
        }
        while let Some((_, text)) = self.interpreter.backlog.0.front() {
            if self.step(&mut Lexer::over(text.clone(), &mut io::empty()), is_limited)? == Outcome::Late {
                return Ok(false);
            }
            self.interpreter.backlog.0.pop_front();
        }
        Ok(true)
    }

    /// Answers a check whose turn was over before it began.
    fn give_up(&mut self) -> io::Result<()> {
        let (session, reason) = (&mut self.interpreter.session, self.clock.reason());
        session.solver.forget_verdict();
        session.solver.skip_check();
        let reply = session.report(Answer::Unknown(reason.unwrap_or(crate::UnknownReason::Interrupted)), &[]);
        self.reply(Ok(Reply::Text(reply)))?;
        self.begin_turn();
        Ok(())
    }

    fn begin_turn(&mut self) {
        self.clock.restart(&self.interpreter.session.solver);
        self.unpolled = 0;
    }

    fn reply(&mut self, result: Result<Reply>) -> io::Result<()> {
        let settings = &mut self.interpreter.session.settings;
        settings.warn(self.output)?;
        let text = match result {
            Ok(Reply::Success) if settings.print_success => "success".into(),
            Ok(Reply::Success) => return Ok(()),
            Ok(Reply::Unsupported) => "unsupported".into(),
            Ok(Reply::Text(text)) => text,
            Err(failure) => {
                self.errors += 1;
                failure.to_string()
            }
        };
        settings.replies.send(&text, self.output)
    }
}

/// The result of `job`, unless there is a `watch` and that has it abandoned.
pub(super) fn unless_late<T>(watch: Option<&Watch>, job: impl FnOnce() -> T) -> Option<T> {
    match watch {
        Some(watch) => backstop::guard(watch.clone(), job).ok(),
        None => Some(job()),
    }
}
