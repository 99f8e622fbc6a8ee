//! The direction of imports, read off the sources.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may import those in earlier rows.
const LAYERS: [&[&str]; 14] = [
    &["limits", "threshold"],
    &["options"],
    &["term"],
    &["model"],
    &["rewrite"],
    &["certificate"],
    &["search"],
    &["circuit", "egraph"],
    &["theory", "preprocess"],
    &["lemmas"],
    &["solver"],
    &["procedures"],
    &["smtlib"],
    &["yices"],
];

/// Modules, each with the earlier ones that it still may not import.
const BARRED: [(&str, &[&str]); 4] = [
    ("procedures", &["search", "theory", "preprocess"]),
    ("smtlib/read/", SOLVING),
    ("smtlib/parse/", SOLVING),
    ("yices", SOLVING),
];
const SOLVING: &[&str] = &["search", "theory", "preprocess", "lemmas", "solver", "procedures"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn sources(path: PathBuf) -> Vec<(PathBuf, String)> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![(path.clone(), fs::read_to_string(path).unwrap())],
    }
}

/// Each path in the code of `text`, with those in braces written out.
fn paths(text: &str) -> Vec<String> {
    let code =
        text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines().map(|line| line.split("//").next().unwrap());
    let (mut paths, mut prefixes, mut path) = (Vec::new(), vec![String::new()], String::new());
    for letter in code.flat_map(|line| line.chars().chain([' '])) {
        if letter.is_alphanumeric() || "_:*".contains(letter) {
            path.push(letter);
            continue;
        }
        let whole = (!path.is_empty()).then(|| prefixes.last().unwrap().clone() + &std::mem::take(&mut path));
        match letter {
            '{' if whole.as_ref().is_some_and(|whole| whole.ends_with("::")) => prefixes.extend(whole),
            _ => paths.extend(whole),
        }
        if letter == '}' && prefixes.len() > 1 {
            prefixes.pop();
        }
    }
    paths
}

/// What `path` names inside the core, as `theory/bv/Atom`, if it stands in `file`.
fn resolve(file: &str, path: &str, exports: &[String]) -> Option<String> {
    let mut module: Vec<&str> = file.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
    path.starts_with("crate::").then(|| module.clear()).or(path.starts_with("super::").then_some(()))?;
    for step in path.split("::") {
        match step {
            "crate" => {}
            "super" => drop(module.pop()),
            _ => module.push(step),
        }
    }
    let export = exports.iter().find(|export| export.ends_with(&format!("::{}", module[0])));
    Some(export.map_or_else(|| module.join("/"), |export| export.replace("::", "/")))
}

fn may_import(file: &str, target: &str) -> bool {
    let [from, to] = [file, target].map(|path| Vec::from_iter(path.trim_end_matches(".rs").split('/')));
    let layer = |module| {
        LAYERS.iter().position(|row| row.contains(&module)).unwrap_or_else(|| panic!("{file}: {module} has no layer"))
    };
    let is_theory = |name: &str| root().join("mcsat-core/src/theory").join(name).is_dir();
    let crosses_theories =
        from[0] == "theory" && to[0] == "theory" && from[1] != to[1] && is_theory(from[1]) && is_theory(to[1]);
    let is_barred = BARRED.iter().any(|(start, barred)| file.starts_with(start) && barred.contains(&to[0]));
    let is_barred = is_barred && !file.starts_with("yices/run/");
    (from[0] == to[0] || layer(to[0]) < layer(from[0])) && !crosses_theories && !is_barred
}

#[test]
fn imports_point_one_way() {
    let source = root().join("mcsat-core/src");
    let exports = paths(&fs::read_to_string(source.join("lib.rs")).unwrap());
    let mut imports = Vec::new();
    for (file, text) in sources(source.clone()) {
        let file = file.strip_prefix(&source).unwrap().to_str().unwrap().to_owned();
        if file != "lib.rs" && !file.ends_with("tests.rs") {
            let targets = paths(&text).into_iter().filter_map(|path| resolve(&file, &path, &exports));
            imports.extend(targets.map(|target| (file.clone(), target)));
        }
    }
    assert!(imports.iter().any(|(_, target)| target == "limits/Limits"), "re-exports are not seen through");
    imports.retain(|(file, target)| !target.starts_with("mcsat_algebra") && !may_import(file, target));
    assert_eq!(imports, []);
}

#[test]
fn the_fronts_have_only_the_documented_core() {
    let crates: [(&str, &[&str]); 6] = [
        ("mcsat-algebra", &[]),
        ("mcsat-core", &["mcsat-algebra"]),
        ("mcsat-check", &["mcsat-algebra", "mcsat-core"]),
        ("mcsat-cli", &["mcsat-core", "mcsat-check"]),
        ("mcsat-capi", &["mcsat-core"]),
        ("bindings/python", &["mcsat-core", "mcsat-cli"]),
    ];
    for (name, allowed) in crates {
        for (file, text) in sources(root().join(name).join("src")) {
            assert!(!text.contains(concat!("doc(", "hidden)")), "{file:?} hides an item");
        }
        let manifest = fs::read_to_string(root().join(name).join("Cargo.toml")).unwrap();
        for line in manifest.lines().filter(|line| line.starts_with("mcsat")) {
            assert!(allowed.iter().any(|allowed| line.starts_with(allowed)), "{name} has {line}");
        }
    }
}

/// What docs/certificates.md says that it shares.
#[test]
fn the_checker_shares_only_terms_and_arithmetic() {
    const TERMS: &str = "BvOp Constructor FfOp Model Objective Op Queries Sort Symbol Term TermStore Value";
    const ARITHMETIC: &str = "Budget Dense Element Field FieldPoly Integer Monomial Poly Rational Sign Variable";
    const METHODS: [&str; 5] = [".resultant(", ".discriminant(", ".subresultants(", ".real_roots(", ".simplify("];
    for (file, text) in sources(root().join("mcsat-check/src")) {
        for path in paths(&text) {
            if let Some((shared, rest)) = [("mcsat_core::", TERMS), ("mcsat_algebra::", ARITHMETIC)]
                .into_iter()
                .find_map(|(start, shared)| Some((shared, path.strip_prefix(start)?)))
            {
                assert!(shared.split(' ').any(|name| rest.split("::").next() == Some(name)), "{file:?} has {path}");
            }
        }
        assert!(METHODS.iter().all(|method| !text.contains(method)), "{file:?} calls the solver's algebra");
    }
}
