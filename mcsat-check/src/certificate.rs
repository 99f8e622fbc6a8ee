//! Reads a certificate line by line.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{BufRead, Read};

use mcsat_algebra::Budget;
use mcsat_core::{Model, Queries};

use crate::clauses::{Clause, Clauses};
use crate::optimum;
use crate::problem::Problem;
use crate::rules::{Memory, Step};
use crate::terms::Terms;
use crate::words::{Words, number, unexpected};
use crate::{Flaw, Result, ensure};

const HEADER: &str = "mcsat-certificate ";
const VERSION: &str = "1";

/// In bytes.
const LONGEST_LINE: u64 = 1 << 26;

/// What was found in a certificate whose every line is right.
#[derive(Debug, Default)]
pub struct Findings {
    /// What it proves, a line for each check that it says anything of.
    pub claims: Vec<String>,
    /// The number of its steps.
    pub steps: u64,
    /// Of those, the number of trusted ones by kind.
    pub trusted: BTreeMap<String, u64>,
}

impl Findings {
    fn trust(&mut self, kind: &str) {
        *self.trusted.entry(kind.escape_debug().to_string()).or_default() += 1;
    }
}

/// The first line that is wrong or damaged.
#[derive(Clone, Debug)]
pub struct Rejection {
    line: u64,
    /// The first two words, which name a step and its rule.
    start: String,
    cause: String,
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        match self.start.split_once(' ') {
            Some((step, rule)) if step.parse::<u64>().is_ok() => write!(f, ", step {step} ({})", rule.escape_debug())?,
            _ => {}
        }
        write!(f, ": {}", self.cause)
    }
}

/// Checks `certificate` against `problem`, and calls `at_end` whenever it has come to the end of a check. Neither input
/// is read further than that check until then.
pub fn check(
    problem: &mut dyn Read,
    certificate: &mut dyn BufRead,
    at_end: impl FnMut(&Findings),
) -> std::result::Result<Findings, Rejection> {
    let (mut line, mut count) = (Vec::new(), 0);
    check_lines(problem, certificate, at_end, &mut line, &mut count).map_err(|Flaw(cause)| {
        let start = String::from_utf8_lossy(&line[..line.len().min(40)]).into_owned();
        Rejection { line: count, start: Vec::from_iter(start.split_whitespace().take(2)).join(" "), cause }
    })
}

fn check_lines(
    problem: &mut dyn Read,
    certificate: &mut dyn BufRead,
    mut at_end: impl FnMut(&Findings),
    line: &mut Vec<u8>,
    count: &mut u64,
) -> Result<Findings> {
    *count = 1;
    let header = read_line(certificate, line, 64).ok().flatten().and_then(|line| line.strip_prefix(HEADER));
    let version = header.ok_or("this is no certificate of mcsat")?;
    ensure(version == VERSION, &format!("this checker reads version {VERSION}, not {version:?}"))?;
    let (terms, (problem, clauses, memory, findings, model, claim)) =
        (Terms::new(Queries::new(problem)?), Default::default());
    let mut checker = Checker { terms, problem, clauses, memory, findings, is_in_check: false, model, claim };
    loop {
        *count += 1;
        let Some(line) = read_line(certificate, line, LONGEST_LINE)? else { break };
        checker.line(line)?;
        if !checker.is_in_check {
            at_end(&checker.findings);
        }
    }
    ensure(!checker.is_in_check, "the certificate is cut off within a check")?;
    ensure(!checker.terms.queries.advance()?, "the certificate is cut off: the problem has more checks")?;
    Ok(checker.findings)
}

fn read_line<'a>(input: &mut dyn BufRead, line: &'a mut Vec<u8>, limit: u64) -> Result<Option<&'a str>> {
    line.clear();
    let length = input.take(limit).read_until(b'\n', line)? as u64;
    match line.strip_suffix(b"\n") {
        Some(text) => Ok(Some(str::from_utf8(text.strip_suffix(b"\r").unwrap_or(text))?)),
        None if length == 0 => Ok(None),
        None if length == limit => Err(format!("the line is longer than {limit} bytes").into()),
        None => Err("the certificate is cut off within a line".into()),
    }
}

struct Checker<'a> {
    terms: Terms<'a>,
    problem: Problem,
    clauses: Clauses,
    memory: Memory,
    findings: Findings,
    is_in_check: bool,
    /// The values that this check has given.
    model: Model,
    /// What the empty clause proves, if that is not `unsat`.
    claim: Option<String>,
}

impl Checker<'_> {
    fn line(&mut self, line: &str) -> Result<()> {
        let mut words = Words::new(line);
        match (words.word()?, self.is_in_check) {
            ("check", false) => {
                self.problem.advance(number(words.word()?)?, &mut self.terms)?;
                (self.is_in_check, self.model, self.claim) = (true, Model::default(), None);
            }
            (word, false) => return Err(unexpected("\"check\"", word)),
            ("end", _) => self.is_in_check = false,
            ("restart", _) => {
                self.clauses = Clauses::default();
                self.terms.forget_names();
            }
            ("term", _) => self.terms.define(&mut words)?,
            ("forget", _) => std::iter::from_fn(|| words.next()).try_for_each(|word| self.clauses.forget(word))?,
            ("unsat", _) => {
                ensure(self.clauses.get(words.word()?, &self.problem)?.literals.is_empty(), "the clause is not empty")?;
                let claim = self.claim.take().unwrap_or("unsat".into());
                self.findings.claims.push(format!("check {}: {claim}", self.problem.check));
                self.problem.suppose(&[], &mut self.terms)?;
            }
            ("value", _) => optimum::set_value(&mut self.model, &mut words, &mut self.terms)?,
            (word @ ("optimum" | "bound"), _) => {
                let claim =
                    optimum::read(Some(&self.model).filter(|_| word == "optimum"), &mut words, &mut self.terms)?;
                self.problem.suppose(&claim.denial, &mut self.terms)?;
                self.claim = Some(claim.text);
            }
            ("unproved", _) => {
                let place: usize = number(words.word()?)?;
                self.findings
                    .claims
                    .push(format!("check {}: the optimum of objective {place} is trusted", self.problem.check));
                self.findings.steps += 1;
                self.findings.trust(words.word()?);
            }
            (name, _) => self.step(name, &mut words)?,
        }
        words.finish()
    }

    /// The rest of a line `NUMBER RULE LITERALS : WITNESS`.
    fn step(&mut self, name: &str, words: &mut Words) -> Result<()> {
        number::<usize>(name)?;
        let rule = words.word()?;
        let literals = std::iter::from_fn(|| words.next()).map(|word| self.terms.literal(word));
        let literals = literals.collect::<Result<Vec<_>>>()?;
        let Self { terms, problem, clauses, memory, .. } = self;
        let budget = &Budget::unlimited();
        let mut step = Step { clause: &literals, words, terms, problem, clauses, memory, budget, basis: None };
        match rule {
            "trust" => self.findings.trust(step.words.word()?),
            _ => step.check(rule)?,
        }
        let basis = step.basis;
        self.findings.steps += 1;
        self.clauses.add(name, Clause { literals: literals.into(), basis })
    }
}
