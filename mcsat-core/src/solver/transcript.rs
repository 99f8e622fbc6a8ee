//! The checks of a solver as an SMT-LIB script. It is the problem of a certificate, for users who have no file.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Objective, Solver};
use crate::term::{OPERATORS, Quoted, Sort, Symbol, Term, TermStore};

pub(super) struct Transcript {
    file: File,
    /// The number of assertions that the script has in force, each in a scope of its own.
    written: usize,
    /// Of those, how many the solver still has.
    pub kept: usize,
    sorts: IndexSet<Sort>,
    /// Each symbol that is declared, with one like it whose name nothing else has.
    pub twins: FxHashMap<Symbol, Symbol>,
    taken: FxHashSet<String>,
}

impl Transcript {
    /// For a solver that has made so many `checks`.
    pub fn new(path: &str, checks: u64) -> io::Result<Self> {
        let mut file = File::create(path)?;
        writeln!(file, "(set-option :global-declarations true)\n(set-logic ALL)")?;
        (0..checks).try_for_each(|_| writeln!(file, "(check-sat)"))?;
        let taken = OPERATORS.iter().map(|entry| entry.0).chain(["", "true", "false"]).map(str::to_owned).collect();
        Ok(Self { file, written: 0, kept: 0, sorts: IndexSet::new(), twins: FxHashMap::default(), taken })
    }

    /// Adds to `script` what `root` needs declared, and gives its text.
    fn text(&mut self, terms: &mut TermStore, root: Term, script: &mut String) -> String {
        let (parts, mut images) = (terms.subterms(&[root]), FxHashMap::default());
        for sort in Sort::declared_in(parts.iter().map(|&part| terms.sort(part).clone())) {
            if self.sorts.insert(sort.clone()) {
                script.extend(sort.declaration().map(|line| line + "\n"));
            }
        }
        for part in parts {
            let Some(symbol) = terms.as_symbol(part).filter(|symbol| !symbol.is_unspecified()).cloned() else {
                continue;
            };
            let twin = self.twins.entry(symbol).or_insert_with_key(|symbol| {
                let name = symbol.name().replace(['|', '\\'], "!");
                let numbered = (self.taken.len()..).map(|number| format!("{name}!{number}"));
                let name = [name.clone()].into_iter().chain(numbered).find(|name| self.taken.insert(name.clone()));
                let twin = symbol.renamed(&name.unwrap_or_default());
                writeln!(script, "{}", twin.declaration()).ok();
                twin
            });
            images.insert(part, terms.symbol(twin));
        }
        let image = terms.replace(root, &mut images);
        terms.display(image).to_string()
    }
}

impl Solver {
    /// Adds the next check to the transcript, if there is one.
    pub(super) fn transcribe(&mut self) -> io::Result<()> {
        let Some(transcript) = &mut self.transcript else { return Ok(()) };
        let (terms, mut script) = (self.backend.engine.terms_mut(), String::new());
        writeln!(script, "(pop {})", transcript.written - transcript.kept).ok();
        transcript.written = transcript.kept;
        for formula in self.stack.commands.iter().filter_map(|command| command.formula()).skip(transcript.kept) {
            let text = transcript.text(terms, formula, &mut script);
            writeln!(script, "(push 1)(assert {text})").ok();
            transcript.written += 1;
        }
        transcript.kept = transcript.written;
        script.push_str("(push 1)\n");
        for (_, objective) in self.objectives.iter() {
            let text = transcript.text(terms, objective.term(), &mut script);
            match objective {
                Objective::Minimize(_) => writeln!(script, "(minimize {text})"),
                Objective::Maximize(_) => writeln!(script, "(maximize {text})"),
                Objective::Soft { weight, group, .. } => {
                    writeln!(
                        script,
                        "(assert-soft {text} :weight {} :id {})",
                        weight.display(&Sort::Real),
                        Quoted(group)
                    )
                }
            }
            .ok();
        }
        for (term, value) in &self.assumed_next {
            let formula = terms.has_value(*term, value);
            let text = transcript.text(terms, formula, &mut script);
            writeln!(script, "(assert {text})").ok();
        }
        self.backend.certificate.iter().for_each(|output| output.rename(&transcript.twins));
        writeln!(transcript.file, "{script}(check-sat)(pop 1)")
    }
}
