//! The command `help`.

use super::Parameters;
use super::information::EFFECTS;

/// Sections that begin with `# topic`. A row has forms, two spaces, and their meaning.
const TEXT: &str = include_str!("help.txt");

fn parameters() -> String {
    let rows = Parameters::descriptions().map(|(name, values)| {
        let effect = EFFECTS.iter().find(|pair| pair.0 == name);
        let effect = effect.map_or("It has no effect".into(), |(_, option)| format!("It sets the option '{option}'"));
        format!("(set-param {name} VALUE)  Takes {values}. {effect}.\n")
    });
    rows.collect()
}

/// A section, or else the rows whose forms have the word `topic`.
pub fn about(topic: &str) -> String {
    let text = format!("{TEXT}# params\n{}", parameters());
    let sections = Vec::from_iter(text.split("# ").filter_map(|section| section.split_once('\n')));
    let rows: Vec<&str> = match sections.iter().find(|section| section.0 == topic) {
        Some((_, rows)) => rows.lines().collect(),
        None => {
            let is_about = |row: &&str| {
                row.split("  ").take(1).flat_map(|forms| forms.split([' ', '(', ')'])).any(|word| word == topic)
            };
            sections.iter().flat_map(|section| section.1.lines()).filter(is_about).collect()
        }
    };
    if rows.is_empty() || topic.is_empty() {
        let topics = Vec::from_iter(sections.iter().map(|section| section.0)).join(", ");
        return format!("(help TOPIC) knows each command, type, function and parameter, and: {topics}.");
    }
    let rows = rows.iter().filter_map(|row| row.split_once("  "));
    Vec::from_iter(rows.map(|(forms, meaning)| format!("{forms}\n    {meaning}"))).join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_keyword_is_explained() {
        for word in crate::yices::parse::RESERVED.keys() {
            assert_ne!(super::about(word), super::about("index"), "{word}");
        }
    }
}
