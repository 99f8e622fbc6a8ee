//! Runs the commands of a script.

mod assertions;
mod backlog;
mod channel;
mod consequences;
mod declarations;
mod elimination;
mod information;
mod interpolants;
mod models;
mod objectives;
mod queries;
mod reader;
mod script;
mod settings;
#[cfg(test)]
mod tests;
mod yices;

use std::io::{self, Read, Write};

use mcsat_algebra::backstop::Watch;

use super::failure::{Failure, Result};
use super::parse::Parser;
use super::read::{Kind, Sexp, Words};
use crate::{OPTIONS, Solver};
use assertions::Stack;
use backlog::Backlog;
pub use queries::Queries;
pub use reader::{ReadError, Reader};
use settings::Settings;
pub use yices::YicesStyle;

/// Runs SMT-LIB scripts.
///
/// ```
/// let script = "(declare-const x Real) (assert (= (* 3 x) 1)) (check-sat) (get-value (x))";
/// let mut replies = Vec::new();
/// let errors = mcsat_core::Interpreter::default().run(script.as_bytes(), &mut replies)?;
/// assert_eq!(replies, b"sat\n((x (/ 1.0 3.0)))\n");
/// assert_eq!(errors, 0);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Interpreter {
    words: Words,
    session: Session,
    backlog: Backlog,
}

/// The state that commands change.
struct Session {
    solver: Solver,
    parser: Parser,
    stack: Stack,
    settings: Settings,
    /// The solver's options as they were handed over, for `reset`.
    first_options: Vec<(&'static str, String)>,
    has_warned: bool,
    digits: Option<u32>,
    yices: Option<YicesStyle>,
}

/// The reply to a command that did not fail.
enum Reply {
    Success,
    Unsupported,
    Text(String),
}

/// The form of each command that mcsat runs.
const FORMS: &[&str] = &[
    "assert TERM",
    "assert-soft TERM :weight NUMBER :id NAME",
    "check-sat",
    "check-sat-assuming (TERM ...)",
    "check-sat-assuming-model (TERM ...) (VALUE ...)",
    "check-sat-using TACTIC",
    "declare-const NAME SORT",
    "declare-datatype NAME ((NAME (NAME SORT) ...) ...)",
    "declare-datatypes ((NAME NUMERAL) ...) (((NAME (NAME SORT) ...) ...) ...)",
    "declare-fun NAME (SORT ...) SORT",
    "declare-sort NAME NUMERAL",
    "define-const NAME SORT TERM",
    "define-fun NAME ((NAME SORT) ...) SORT TERM",
    "define-fun-rec NAME ((NAME SORT) ...) SORT TERM",
    "define-funs-rec ((NAME ((NAME SORT) ...) SORT) ...) (TERM ...)",
    "define-sort NAME (NAME ...) SORT",
    "echo STRING",
    "eval TERM",
    "exit",
    "get-assertions",
    "get-assignment",
    "get-consequences (TERM ...) (TERM ...)",
    "get-info KEYWORD",
    "get-model",
    "get-objectives",
    "get-option KEYWORD",
    "get-qe TERM",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-unsat-model-interpolant",
    "get-value (TERM ...)",
    "maximize TERM",
    "minimize TERM",
    "pop NUMERAL",
    "push NUMERAL",
    "reset",
    "reset-assertions",
    "set-info KEYWORD VALUE",
    "set-logic NAME",
    "set-option KEYWORD VALUE",
];

impl Default for Interpreter {
    fn default() -> Self {
        Self::new(Solver::new())
    }
}

impl Interpreter {
    /// An interpreter that works with `solver` and its options. The solver should have no assertions.
    pub fn new(solver: Solver) -> Self {
        // `timeout-ms` rounds, so `timeout` is set after it.
        let first_options =
            OPTIONS.iter().rev().filter_map(|info| Some((info.name, solver.option(info.name)?))).collect();
        let (parser, stack, settings) = Default::default();
        Self {
            words: Words::new(),
            backlog: Backlog::default(),
            session: Session {
                solver,
                parser,
                stack,
                settings,
                first_options,
                has_warned: false,
                digits: None,
                yices: None,
            },
        }
    }

    /// With `Some(digits)`, reals print as decimals cut off after so many places, and no longer exactly.
    pub fn set_decimal(&mut self, digits: Option<u32>) {
        self.session.digits = digits;
    }

    /// Has it reply as the command `yices-smt2` does.
    pub fn imitate_yices(&mut self, style: YicesStyle) {
        self.session.yices = Some(style);
    }

    /// The solver, for its statistics.
    pub fn solver(&self) -> &Solver {
        &self.session.solver
    }

    /// Runs commands until `exit` or the end of `input`, and gives the number of those that failed.
    ///
    /// Each reply is flushed before more is read. A later call goes on with the same declarations and assertions.
    pub fn run(&mut self, mut input: impl Read, mut output: impl Write) -> io::Result<usize> {
        script::run(self, &mut input, &mut output)
    }
}

impl Session {
    /// Runs a command. If it fails, all that remains of it is a note of what was refused. If `watch` has it abandoned,
    /// nothing remains, and there is no result.
    fn attempt(&mut self, command: Sexp, watch: Option<&Watch>) -> Option<Result<Reply>> {
        let checks = self.solver.checks();
        let result = self.all_or_nothing(command, |session| {
            script::unless_late(watch, || session.obey(command).and_then(|reply| session.with_model(command, reply)))
        });
        // A certificate numbers the checks as they stand in the script, whether they could be run or not.
        if command.items().next().is_some_and(|name| is_check(name.bare())) && self.solver.checks() == checks {
            result.iter().for_each(|_| self.solver.skip_check());
        }
        result
    }

    fn all_or_nothing<T>(
        &mut self,
        command: Sexp,
        run: impl FnOnce(&mut Self) -> Option<Result<T>>,
    ) -> Option<Result<T>> {
        let (mark, numerals_are_real) = (self.parser.names.mark(), self.parser.numerals_are_real);
        self.parser.begin_command();
        let result = run(self);
        if !matches!(result, Some(Ok(_))) {
            self.parser.names.undo(mark);
            self.parser.numerals_are_real = numerals_are_real;
        }
        if matches!(&result, Some(Err(failure)) if failure.is_refusal || self.parser.mentions_refused(command)) {
            self.parser.refuse_names(command);
            let name = command.items().next().map_or("", |name| name.bare());
            self.stack.lacks_assertion |= name == "assert" || objectives::is_objective(name);
        }
        result
    }

    fn obey(&mut self, command: Sexp) -> Result<Reply> {
        let [name, ref args @ ..] = command.parts()[..] else { return Err(command.expected("a command")) };
        match (name.bare(), args) {
            ("assert", &[formula]) => self.assert(formula),
            ("check-sat", []) => self.check_or_export(command),
            ("check-sat-using", [_, ..]) => self.check(command, &[]),
            ("check-sat-assuming", &[assumptions]) => {
                self.check(command, &Vec::from_iter(assumptions.list("assumptions")?))
            }
            ("check-sat-assuming-model", &[terms, values]) => self.check_under(command, terms, values),
            ("declare-const", &[name, sort]) => self.declare(name, None, sort),
            ("declare-datatype", &[name, body]) => self.parser.declare_datatype(name, body).map(|()| Reply::Success),
            ("declare-datatypes", &[heads, bodies]) => {
                self.parser.declare_datatypes(heads, bodies).map(|()| Reply::Success)
            }
            ("declare-fun", &[name, domain, range]) => self.declare(name, Some(domain), range),
            ("declare-sort", &[name]) => self.declare_sort(name, 0),
            ("declare-sort", &[name, count]) => self.declare_sort(name, count.numeral()?),
            ("define-const", &[name, sort, body]) => self.define_constant(name, sort, body),
            ("define-fun", &[name, parameters, sort, body]) => self.define_function(name, parameters, sort, body),
            ("define-fun-rec", &[name, parameters, sort, body]) => {
                self.parser.recursive_definitions(&[[name, parameters, sort]], &[body]).map(|()| Reply::Success)
            }
            ("define-funs-rec", &[heads, bodies]) => self.define_recursive(command, heads, bodies),
            ("define-sort", &[name, parameters, body]) => self.define_sort(name, parameters, body),
            ("echo", [text]) if text.kind() == Kind::String => Ok(self.echo(text.to_string())),
            ("echo", [text]) => Err(text.expected("a string")),
            ("eval", &[term, ref options @ ..]) if options.chunks(2).all(|pair| pair[0].keyword().is_ok()) => {
                self.eval(term)
            }
            ("exit", []) => Ok(Reply::Success),
            ("get-assertions", []) => Ok(self.get_assertions()),
            ("get-assignment", []) => self.get_assignment(command),
            ("get-consequences", &[assumptions, subjects]) => self.get_consequences(command, assumptions, subjects),
            ("get-info", &[keyword]) => self.get_info(keyword),
            ("get-model", []) => self.get_model(command),
            ("get-objectives", []) => Ok(self.get_objectives()),
            ("get-option", &[keyword]) => self.get_option(keyword),
            ("get-proof", []) => Ok(Reply::Unsupported),
            ("get-qe", &[formula]) => self.get_qe(formula),
            ("get-unsat-assumptions", []) => self.get_unsat_assumptions(command),
            ("get-unsat-core", []) => self.get_unsat_core(command),
            ("get-unsat-model-interpolant", []) => self.get_model_interpolant(command),
            ("get-value", &[terms]) => self.get_value(terms),
            ("pop", [] | [_]) => self.pop(command, args.first().map_or(Ok(1), |count| count.numeral())?),
            ("push", [] | [_]) => Ok(self.push(command, args.first().map_or(Ok(1), |count| count.numeral())?)),
            ("reset", []) => self.reset(command),
            ("reset-assertions", []) => Ok(self.reset_assertions()),
            ("set-info", &[keyword] | &[keyword, _]) => keyword.keyword().map(|_| Reply::Success),
            ("set-logic", &[logic]) => self.set_logic(logic),
            ("set-option", &[keyword, value]) => self.set_option(keyword, value),
            (name, &[term, ref rest @ ..]) if objectives::is_objective(name) => self.add_objective(name, term, rest),
            _ => Err(misfit(command, name)),
        }
    }

    fn reset(&mut self, command: Sexp) -> Result<Reply> {
        // A client that waits for `success` gets it, though this turns the option off.
        let reply = if self.settings.print_success { Reply::Text("success".into()) } else { Reply::Success };
        self.solver.reset_assertions();
        (self.parser, self.stack, self.settings) = Default::default();
        self.stack.live_words = Some(0);
        for (name, value) in &self.first_options {
            self.solver.set_option(name, value).map_err(|error| command.fail(error))?;
        }
        Ok(reply)
    }
}

fn is_check(name: &str) -> bool {
    matches!(name, "check-sat" | "check-sat-assuming" | "check-sat-assuming-model" | "check-sat-using")
}

/// The error for a command that has none of the known forms.
fn misfit(command: Sexp, name: Sexp) -> Failure {
    let feature = match name.bare() {
        "declare-codatatypes" => "codatatypes",

        "declare-sort-parameter" => "polymorphic functions",
        word => {
            return match FORMS.iter().find(|form| form.split(' ').next() == Some(word)) {
                Some(form) => command.expected(&format!("({form})")),
                None if word.is_empty() => name.expected("the name of a command"),
                None => name.fail(format_args!("unknown command {name}")),
            };
        }
    };
    name.refuse(format_args!("{feature} are not supported: {name}"))
}

/// The reply `(item item …)`, with `gap` between the items.
fn list(items: impl IntoIterator<Item = String>, gap: &str) -> Reply {
    Reply::Text(format!("({})", items.into_iter().collect::<Vec<_>>().join(gap)))
}
