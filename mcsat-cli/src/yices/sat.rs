//! The command `yices-sat`, which decides a file of clauses in the DIMACS format.

use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Parser;
use mcsat_core::{Op, Solver, Sort, Symbol, TermStore, Value};

use super::{SYNTAX_ERROR, print_version, status};
use crate::{SUCCESS, note};

/// The mcsat solver, with the flags and replies of yices-sat.
#[derive(Parser)]
#[command(name = "yices-sat", args_override_self = true)]
struct Arguments {
    /// The clauses, in the DIMACS format
    #[arg(required_unless_present = "version")]
    file: Option<PathBuf>,
    /// Print the version of Yices that this stands in for, and that of mcsat
    #[arg(long, short = 'V')]
    version: bool,
    /// After sat, print the true literals
    #[arg(long, short)]
    model: bool,
    /// Print statistics on standard error at the end
    #[arg(long, short = 'v', visible_alias = "verbose")]
    stats: bool,
}

pub fn run(arguments: Vec<OsString>) -> Result<u8, clap::Error> {
    let arguments = Arguments::try_parse_from(arguments)?;
    let file = arguments.file.as_deref().filter(|_| !arguments.version);
    Ok(status(file.map_or_else(print_version, |path| arguments.obey(path)), file))
}

/// Asserts the clauses. Gives the number of variables, and the symbols of those that occur.
fn read(text: &str, solver: &mut Solver) -> Result<(u32, BTreeMap<u32, Symbol>), Box<dyn Error>> {
    let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('c'));
    let mut lines = lines.take_while(|(_, line)| !line.starts_with('%'));
    let header = lines.next().map(|(_, line)| Vec::from_iter(line.split_whitespace()));
    let sizes = if let Some(["p", "cnf", count, clauses]) = header.as_deref() {
        count.parse().ok().zip(clauses.parse().ok())
    } else {
        None
    };
    let (count, clauses): (u32, usize) = sizes.ok_or("it does not begin with 'p cnf VARIABLES CLAUSES'")?;
    let (mut terms, mut symbols, mut clause) = (TermStore::new(), BTreeMap::new(), Vec::new());
    for (number, word) in lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word))) {
        let literal = word.parse::<i32>().ok().filter(|literal| literal.unsigned_abs() <= count);
        let literal = literal.ok_or_else(|| format!("line {number}: '{word}' is no literal over {count} variables"))?;
        if literal == 0 {
            let formula = terms.apply(Op::Or, &std::mem::take(&mut clause))?;
            solver.assert(&terms, formula)?;
        } else {
            let atom =
                terms.symbol(symbols.entry(literal.unsigned_abs()).or_insert_with(|| Symbol::new("", Sort::Bool)));
            clause.push(if literal < 0 { terms.apply(Op::Not, &[atom])? } else { atom });
        }
    }
    if !clause.is_empty() || solver.assertions().len() < clauses {
        return Err(format!("it breaks off after {} of {clauses} clauses", solver.assertions().len()).into());
    }
    Ok((count, symbols))
}

impl Arguments {
    fn obey(&self, path: &Path) -> io::Result<u8> {
        let mut solver = ManuallyDrop::new(Solver::new());
        let (count, symbols) = match read(&String::from_utf8_lossy(&std::fs::read(path)?), &mut solver) {
            Ok(variables) => variables,
            Err(error) => {
                note(&format!("error: cannot read '{}': {error}", path.display()));
                return Ok(SYNTAX_ERROR);
            }
        };
        let mut output = BufWriter::new(io::stdout().lock());
        writeln!(output, "{}", solver.check().map_err(io::Error::other)?)?;
        if let Some(model) = solver.model().ok().filter(|_| self.model) {
            for variable in 1..=count {
                let is_true = symbols.get(&variable).is_some_and(|symbol| model.value(symbol) == Value::Bool(true));
                write!(output, "{}{variable} ", if is_true { "" } else { "-" })?;
            }
            writeln!(output, "0")?;
        }
        if self.stats {
            solver.statistics().iter().for_each(|(name, count)| note(&format!("{name} {count}")));
        }
        output.flush().map(|()| SUCCESS)
    }
}
