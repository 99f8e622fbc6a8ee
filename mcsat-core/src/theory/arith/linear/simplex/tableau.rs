//! A sparse tableau. Rows have integer coefficients and one denominator, so adding rows needs hardly any gcd.

use mcsat_algebra::{Integer, Rational};

use super::Column;

#[derive(Clone, Debug)]
struct Entry {
    column: u32,
    /// Where the link to this entry stands in its column.
    link: u32,
    coefficient: Integer,
}

/// Points from a column to an entry.
#[derive(Clone, Copy, Debug)]
struct Link {
    basic: u32,
    place: u32,
}

/// `scale · basic = Σ coefficient · column`, over columns that are not basic, in lowest terms.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Positive; zero if the column is not basic.
    pub scale: Integer,
    entries: Vec<Entry>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Column, &Integer)> + Clone {
        self.entries.iter().map(|entry| (entry.column as Column, &entry.coefficient))
    }

    /// `coefficient / scale`.
    #[inline]
    pub fn rate(&self, coefficient: &Integer) -> Rational {
        if self.scale.is_one() {
            coefficient.clone().into()
        } else {
            Rational::new(coefficient.clone(), self.scale.clone())
        }
    }

    /// The work of one operation on a coefficient.
    pub fn unit_cost(&self) -> u64 {
        match self.scale.bit_length() as u64 {
            0..=1 => 1,
            2..32 => 3,
            bits => 10 + bits / 8,
        }
    }

    fn reduce(&mut self) {
        let mut common = self.scale.clone();
        for entry in &self.entries {
            if common.is_one() {
                return;
            }
            if !entry.coefficient.is_multiple_of(&common) {
                common = common.gcd(&entry.coefficient);
            }
        }
        if !common.is_one() {
            self.scale = self.scale.div_exact(&common);
            self.entries.iter_mut().for_each(|entry| entry.coefficient = entry.coefficient.div_exact(&common));
        }
    }
}

/// The rows, by their basic columns.
#[derive(Clone, Debug, Default)]
pub struct Tableau {
    rows: Vec<Row>,
    links: Vec<Vec<Link>>,
    /// By column: its place in the row that is being changed, if it is there.
    places: Vec<u32>,
    /// The columns whose coefficients in that row have become zero.
    cancelled: Vec<Column>,
}

impl Tableau {
    pub fn add_column(&mut self) {
        self.rows.push(Row::default());
        self.links.push(Vec::new());
        self.places.push(0);
    }

    #[inline]
    pub fn is_basic(&self, column: Column) -> bool {
        !self.rows[column].scale.is_zero()
    }

    #[inline]
    pub fn row(&self, basic: Column) -> &Row {
        &self.rows[basic]
    }

    /// The basic columns whose rows have `column`, each with its coefficient there.
    pub fn dependents(&self, column: Column) -> impl ExactSizeIterator<Item = (Column, &Integer)> {
        self.links[column].iter().map(|link| {
            (link.basic as Column, &self.rows[link.basic as Column].entries[link.place as usize].coefficient)
        })
    }

    /// Adds the row `basic = sum` for a column that is in no row. Returns the work.
    pub fn add_row(&mut self, basic: Column, sum: &[(Column, Integer)]) -> u64 {
        debug_assert!(!self.is_basic(basic) && self.links[basic].is_empty());
        self.rows[basic].scale = Integer::ONE;
        sum.iter().for_each(|(column, coefficient)| self.push(basic, *column, coefficient.clone()));
        let mut work = sum.len() as u64;
        for &(column, _) in sum {
            // The link was pushed last, and no other row has a basic column.
            if let Some(link) = self.links[column].last().filter(|_| self.is_basic(column)) {
                work += self.substitute(*link, column);
            }
        }
        work
    }

    pub fn remove_row(&mut self, basic: Column) {
        for entry in std::mem::take(&mut self.rows[basic]).entries {
            self.unlink(&entry);
        }
    }

    /// Makes `entering`, which is in the row of `leaving`, basic in its stead. Returns the work.
    pub fn pivot(&mut self, leaving: Column, entering: Column) -> u64 {
        let place = self.rows[leaving].iter().position(|(column, _)| column == entering);
        let pivot = self.remove(leaving, place.expect("the entering column is in the row"));
        let mut row = std::mem::take(&mut self.rows[leaving]);
        for entry in &mut row.entries {
            self.links[entry.column as Column][entry.link as usize].basic = entering as u32;
            if pivot.is_positive() {
                entry.coefficient = -std::mem::take(&mut entry.coefficient);
            }
        }
        let scale = std::mem::replace(&mut row.scale, pivot.abs());
        let mut work = row.len() as u64;
        self.rows[entering] = row;
        self.push(entering, leaving, if pivot.is_positive() { scale } else { -scale });
        while let Some(&link) = self.links[entering].last() {
            work += self.substitute(link, entering);
        }
        work
    }

    /// Each row is as [`Row`] says, and entries and links point at each other.
    pub fn check(&self) {
        for (basic, row) in self.rows.iter().enumerate().filter(|(_, row)| row.len() > 0) {
            let common = row.iter().fold(row.scale.clone(), |common, (_, coefficient)| common.gcd(coefficient));
            assert!(row.scale.is_positive() && common.is_one(), "row {basic} is not in lowest terms");
            for (place, Entry { column, link, coefficient }) in row.entries.iter().enumerate() {
                let link = self.links[*column as Column][*link as usize];
                assert_eq!((link.basic as Column, link.place as usize), (basic, place), "a link is stale");
                assert!(!coefficient.is_zero() && !self.is_basic(*column as Column), "row {basic} has {column}");
            }
        }
        assert_eq!(self.links.iter().map(Vec::len).sum::<usize>(), self.rows.iter().map(Row::len).sum());
    }

    /// Replaces the basic `source`, at `link`, by its row.
    fn substitute(&mut self, link: Link, source: Column) -> u64 {
        let target = link.basic as Column;
        let mut factor = self.remove(target, link.place as usize);
        let added = std::mem::take(&mut self.rows[source]);
        if !added.scale.is_one() {
            let (common, row) = (factor.gcd(&added.scale), &mut self.rows[target]);
            factor = factor.div_exact(&common);
            if common != added.scale {
                let stretch = added.scale.div_exact(&common);
                row.scale *= &stretch;
                row.entries.iter_mut().for_each(|entry| entry.coefficient *= &stretch);
            }
        }
        self.add_multiple(target, &factor, &added);
        let work = 3 + (self.rows[target].len() / 2 + added.len()) as u64 * self.rows[target].unit_cost();
        // Removing an entry changes links into other rows, so the source must be back in its place.
        self.rows[source] = added;
        while let Some(column) = self.cancelled.pop() {
            self.remove(target, self.places[column] as usize);
        }
        self.rows[target].reduce();
        work
    }

    fn add_multiple(&mut self, target: Column, factor: &Integer, added: &Row) {
        for (place, entry) in self.rows[target].entries.iter().enumerate() {
            self.places[entry.column as Column] = place as u32;
        }
        for (column, coefficient) in added.iter() {
            let (place, entries) = (self.places[column] as usize, &mut self.rows[target].entries);
            let Some(entry) = entries.get_mut(place).filter(|entry| entry.column as Column == column) else {
                self.push(target, column, factor * coefficient);
                continue;
            };
            entry.coefficient.add_mul(factor, coefficient);
            if entry.coefficient.is_zero() {
                self.cancelled.push(column);
            }
        }
    }

    #[inline]
    fn push(&mut self, basic: Column, column: Column, coefficient: Integer) {
        let (entries, links) = (&mut self.rows[basic].entries, &mut self.links[column]);
        let link = Link { basic: basic as u32, place: entries.len() as u32 };
        entries.push(Entry { column: column as u32, link: links.len() as u32, coefficient });
        links.push(link);
    }

    #[inline]
    fn remove(&mut self, basic: Column, place: usize) -> Integer {
        let entry = self.rows[basic].entries.swap_remove(place);
        if let Some(moved) = self.rows[basic].entries.get(place) {
            self.links[moved.column as Column][moved.link as usize].place = place as u32;
            self.places[moved.column as Column] = place as u32;
        }
        self.unlink(&entry);
        entry.coefficient
    }

    #[inline]
    fn unlink(&mut self, entry: &Entry) {
        let links = &mut self.links[entry.column as Column];
        links.swap_remove(entry.link as usize);
        if let Some(moved) = links.get(entry.link as usize) {
            self.rows[moved.basic as Column].entries[moved.place as usize].link = entry.link;
        }
    }
}
