//! `get-info`.

use super::{Reply, Session, list};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;

impl Session {
    pub(super) fn get_info(&self, keyword: Sexp) -> Result<Reply> {
        let value = match keyword.keyword()? {
            "name" => "\"mcsat\"".into(),
            "version" => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            "authors" => "\"the mcsat project\"".into(),
            "error-behavior" => "continued-execution".into(),
            "assertion-stack-levels" => self.stack.levels().to_string(),
            "reason-unknown" => match &self.stack.reason_unknown {
                Some(reason) if reason.bytes().all(|byte| byte.is_ascii_alphabetic()) => reason.clone(),
                Some(reason) => format!("\"{}\"", reason.replace('"', "\"\"")),
                None => return Err(keyword.fail("the last check did not answer unknown")),
            },
            "all-statistics" => {
                let counters = self.solver.statistics();
                return Ok(list(counters.iter().map(|(name, count)| format!(":{name} {count}")), "\n "));
            }
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({keyword} {value})")))
    }
}
