//! `get-consequences`, as Z3 has it.

use super::assertions::blame;
use super::{Reply, Session};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;

impl Session {
    /// The answer, and an implication for each of `subjects` that can have just one value.
    pub(super) fn get_consequences(&mut self, command: Sexp, assumptions: Sexp, subjects: Sexp) -> Result<Reply> {
        let assumptions: Vec<Sexp> = assumptions.list("assumptions")?.collect();
        let terms = subjects.list("terms")?.map(|text| self.parser.term(text)).collect::<Result<Vec<_>>>()?;
        self.assume(command, &assumptions)?;
        let (answer, found) =
            self.solver.consequences(&self.parser.store, &terms).map_err(|error| blame(command, error))?;
        let (mut lines, mut texts) = (vec![self.report(answer, &assumptions)], terms.iter().zip(subjects.items()));
        for consequence in found {
            let Some((&term, text)) = texts.find(|(term, _)| **term == consequence.term) else { break };
            let mut premises = self.names_of(&consequence.core, command);
            premises.extend(consequence.assumptions.iter().map(|&position| assumptions[position].to_string()));
            let premise = match &premises[..] {
                [] => "true".into(),
                [only] => only.clone(),
                _ => format!("(and {})", premises.join(" ")),
            };
            lines.push(match consequence.value.as_bool() {
                Some(true) => format!("(=> {premise} {text})"),
                Some(false) => format!("(=> {premise} (not {text}))"),
                None => {
                    format!("(=> {premise} (= {text} {}))", self.show(&consequence.value, self.parser.store.sort(term)))
                }
            });
        }
        Ok(Reply::Text(lines.join("\n")))
    }
}
