//! Fits text into an area. Terms unfold only as far as they are shown, since one written out may be exponentially long.

use super::doc::{Doc, Printer};
use crate::yices::error::Result;

const ELLIPSIS: &[u8] = b"...";

/// The room for a text. What does not fit is cut off.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    width: u32,
    height: u32,
    offset: u32,
}

impl Area {
    /// Room for any text.
    pub const UNLIMITED: Self = Self::new(u32::MAX, u32::MAX, 0);

    /// So many columns and lines. Every line but the first starts at column `offset`.
    pub const fn new(width: u32, height: u32, offset: u32) -> Self {
        Self { width, height, offset }
    }
}

enum Step {
    Show(Doc),
    /// A new line, indented so far.
    Break(usize),
    /// A space if the next item fits in the line, else a `Break`.
    Gap(usize),
}

struct Page {
    text: Vec<u8>,
    width: usize,
    offset: usize,
    column: usize,
    lines_left: u32,
}

impl Page {
    fn room(&self) -> usize {
        self.width.saturating_sub(self.column)
    }

    fn put(&mut self, text: &[u8]) {
        self.text.extend(text);
        self.column += text.len();
    }

    fn new_line(&mut self, indent: usize) {
        (self.column, self.lines_left) = (indent.min(self.width / 2), self.lines_left - 1);
        self.text.push(b'\n');
        self.text.resize(self.text.len() + self.offset + self.column, b' ');
    }

    /// Ends the last line, which is too long, within the area.
    fn cut(&mut self) {
        self.text.truncate(self.text.len() - (self.column + ELLIPSIS.len() - self.width));
        self.text.extend(ELLIPSIS);
    }
}

impl Printer<'_> {
    fn unfold(&mut self, mut doc: Doc) -> Result<Doc> {
        loop {
            doc = match doc {
                Doc::Term(term) => self.term_doc(term)?,
                Doc::Sort(sort) => self.sort_doc(&sort),
                unfolded => return Ok(unfolded),
            };
        }
    }

    /// `doc` on one line; if that is longer than `room`, only a start of it that is too.
    fn flat(&mut self, doc: Doc, room: usize) -> Result<Vec<u8>> {
        let (mut text, mut open) = (Vec::new(), vec![doc]);
        while let Some(doc) = open.pop().filter(|_| text.len() <= room) {
            match self.unfold(doc)? {
                Doc::Text(word) => text.extend(word),
                Doc::Glued(parts) => open.extend(parts.into_iter().rev()),
                Doc::Table(title, rows) => open.push(Doc::list(Doc::Text(title), rows)),
                Doc::List(parts) => {
                    text.push(b'(');
                    open.push(")".into());
                    open.extend(parts.into_iter().rev().flat_map(|part| [" ".into(), part]).skip(1));
                }
                folded => open.push(folded),
            }
        }
        Ok(text)
    }

    pub(super) fn line(&mut self, doc: Doc) -> Result<Vec<u8>> {
        self.flat(doc, usize::MAX)
    }

    fn fits(&mut self, doc: &Doc, room: usize) -> Result<bool> {
        Ok(self.flat(doc.clone(), room)?.len() <= room)
    }

    /// `docs` one below the other, or with `is_horizontal` as many on a line as fit. There is no final line break.
    pub fn render(&mut self, docs: Vec<Doc>, area: Area, is_horizontal: bool) -> Result<Vec<u8>> {
        let (width, offset) = (area.width.max(4) as usize, area.offset as usize);
        let mut page = Page { text: Vec::new(), width, offset, column: 0, lines_left: area.height.saturating_sub(1) };
        let mut steps = Vec::new();
        push_spaced(&mut steps, docs, || if is_horizontal { Step::Gap(0) } else { Step::Break(0) });
        while let Some(step) = steps.pop() {
            match (step, steps.last()) {
                (Step::Show(doc), _) => self.show(doc, &mut page, &mut steps)?,
                _ if page.lines_left == 0 => page.put(b" "),
                (Step::Gap(_), Some(Step::Show(next))) if self.fits(next, page.room().saturating_sub(2))? => {
                    page.put(b" ")
                }
                (Step::Gap(indent) | Step::Break(indent), _) => page.new_line(indent),
            }
            if page.lines_left == 0 && page.column > page.width {
                page.cut();
                break;
            }
        }
        Ok(page.text)
    }

    fn show(&mut self, doc: Doc, page: &mut Page, steps: &mut Vec<Step>) -> Result<()> {
        let (doc, start) = (self.unfold(doc)?, page.column);
        let line = self.flat(doc.clone(), page.room())?;
        let is_broken = line.len() > page.room() && page.lines_left > 0;
        let (parts, is_aligned) = match doc {
            Doc::Table(title, rows) => ([Doc::Text(title)].into_iter().chain(rows).collect(), false),
            Doc::List(parts) if is_broken => {
                let room = if let Doc::Text(head) = self.unfold(parts[0].clone())? {
                    page.room().saturating_sub(head.len() + 3)
                } else {
                    0
                };
                let is_aligned = parts[1..]
                    .iter()
                    .try_fold(true, |all, part| if all { self.fits(part, room) } else { Ok(false) })?;
                (parts, is_aligned)
            }
            Doc::Glued(parts) if is_broken => {
                steps.extend(parts.into_iter().rev().map(Step::Show));
                return Ok(());
            }
            _ => {
                page.put(&line);
                return Ok(());
            }
        };
        let indent = if is_aligned { start + 2 + self.line(parts[0].clone())?.len() } else { start + 1 };
        page.put(b"(");
        steps.push(Step::Show(")".into()));
        push_spaced(steps, parts, || if is_aligned { Step::Gap(indent) } else { Step::Break(indent) });
        Ok(())
    }
}

/// Has `docs` shown next, with a separator between each two.
fn push_spaced(steps: &mut Vec<Step>, docs: Vec<Doc>, separator: impl Fn() -> Step) {
    steps.extend(docs.into_iter().rev().flat_map(|doc| [separator(), Step::Show(doc)]).skip(1));
}
