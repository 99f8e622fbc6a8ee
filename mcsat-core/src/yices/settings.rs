//! The modes, logics and parameters of Yices. Few parameters have a counterpart here, but all are checked.

use rustc_hash::FxHashMap;

use super::error::*;

/// The theories of the logics that Yices knows, and finite fields.
const THEORIES: &str = "AX BV FF FFA IDL RDL LIA LRA LIRA NIA NRA NIRA UF ABV ALIA ALRA ALIRA ANIA ANRA ANIRA AUF BVLRA UFBV \
    UFBVLIA UFBVNIA UFIDL UFRDL UFLIA UFLRA UFLIRA UFNIA UFNRA UFNIRA AUFBV AUFBVLIA AUFBVNIA AUFLIA AUFLRA AUFLIRA \
    AUFNIA AUFNRA AUFNIRA";

/// Whether Yices knows a logic of this name.
pub fn is_logic(name: &str) -> bool {
    let theories = name.strip_prefix("QF_").unwrap_or(name);
    matches!(name, "NONE" | "ALL") || THEORIES.split(' ').any(|known| known == theories)
}

/// Which operations are allowed. A later mode allows more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Like the next, with the command `ef-solve` in place of `check`.
    ExistsForall,
    /// No assertion may follow a check.
    OneShot,
    /// Assertions and checks may alternate.
    MultiChecks,
    /// There are scopes.
    #[default]
    PushPop,
    /// An interrupted check leaves no trace.
    Interactive,
}

impl Mode {
    /// The mode with a name such as `push-pop`.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "ef" => Self::ExistsForall,
            "one-shot" => Self::OneShot,
            "multi-checks" => Self::MultiChecks,
            "push-pop" => Self::PushPop,
            "interactive" => Self::Interactive,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy)]
enum Values {
    Flag,
    Integers(i64, i64),
    /// From the first number to the second, shown to so many places.
    Reals(f64, f64, usize),
    Words(&'static str),
}

const MAX: i64 = i32::MAX as i64;
const COUNTS: Values = Values::Integers(1, MAX);
const FRACTIONS: Values = Values::Reals(0.0, 1.0, 4);

/// Parameters as `name=default`, by the values that they take.
type Table = &'static [(Values, &'static str)];

const COMMON: Table = &[
    (
        Values::Flag,
        "fast-restarts=false cache-tclauses=true dyn-ack=true dyn-bool-ack=true simplex-prop=true simplex-adjust=true \
         icheck=true",
    ),
    (
        COUNTS,
        "c-threshold=100 d-threshold=100 r-threshold=1000 max-ack=1000 max-bool-ack=600000 aux-eq-quota=100 \
         max-interface-eqs=15 icheck-period=99999999 bland-threshold=1000 max-update-conflicts=20 max-extensionality=1",
    ),
    (Values::Integers(0, MAX), "prop-threshold=30"),
    (Values::Integers(1, u16::MAX as i64), "dyn-ack-threshold=8 dyn-bool-ack-threshold=8"),
    (FRACTIONS, "r-fraction=0.2500 var-decay=0.9500 clause-decay=0.9990 randomness=0.0200"),
    (Values::Reals(1.0, f64::INFINITY, 2), "c-factor=1.50 d-factor=1.50 r-factor=1.05"),
    (Values::Reals(f64::MIN_POSITIVE, f64::INFINITY, 4), "aux-eq-ratio=0.3000"),
    (Values::Words("default negative positive theory th-neg th-pos"), "branching=default"),
];

/// The library shows no parameter, so these need no default.
const OF_LIBRARY: Table = &[
    (Values::Flag, "optimistic-final-check="),
    (COUNTS, "r-initial-threshold= r-interval="),
    (Values::Integers(2, MAX), "tclause-size="),
    (Values::Integers(0, u32::MAX as i64), "random-seed="),
    (Values::Words("none y2sat cadical cryptominisat kissat"), "delegate="),
    (Values::Words("both final-only"), "mcsat-supplement-check="),
];

const OF_COMMAND: Table = &[
    (
        Values::Flag,
        "var-elim=true arith-elim=true bvarith-elim=true flatten=true learn-eq=true keep-ite=false \
         optimistic-fcheck=true eager-lemmas=false ef-flatten-iff=false ef-flatten-ite=false ematch-en=true",
    ),
    (
        COUNTS,
        "tclause-size=8 ef-max-iters=10000 ef-max-lemmas-per-round=5 ematch-inst-per-round=10 \
         ematch-inst-per-search=100 ematch-inst-total=100000 ematch-rounds-per-search=30 ematch-search-total=5000 \
         ematch-trial-fdepth=100 ematch-trial-vdepth=40 ematch-trial-fapps=5 ematch-trial-matches=1 \
         ematch-cnstr-epsilon=200 ematch-term-epsilon=400",
    ),
    (Values::Integers(0, MAX), "ef-max-samples=5"),
    (Values::Integers(-MAX - 1, MAX), "random-seed=0"),
    (FRACTIONS, "ematch-cnstr-alpha=0.2000 ematch-term-alpha=0.2000"),
    (Values::Words("auto none substitution projection"), "ef-gen-mode=auto"),
    (Values::Words("all random epsilongreedy"), "ematch-cnstr-mode=epsilongreedy ematch-term-mode=epsilongreedy"),
];

/// The name, the default and the values of each parameter, of the common ones and of `own`.
fn entries(own: Table) -> impl Iterator<Item = (&'static str, &'static str, Values)> {
    own.iter().chain(COMMON).flat_map(|&(values, settings)| {
        settings.split(' ').filter_map(|pair| pair.split_once('=')).map(move |(name, default)| (name, default, values))
    })
}

impl Values {
    /// `text` as it is shown, if it is one of these. Yices keeps an integer in 32 bits without a sign.
    fn accept(self, text: &str) -> Option<String> {
        match self {
            Self::Flag => text.to_ascii_lowercase().parse::<bool>().ok().map(|flag| flag.to_string()),
            Self::Integers(least, most) => {
                let number = text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| i64::from_str_radix(hex, 16));
                number.ok().filter(|number| (least..=most).contains(number)).map(|number| (number as u32).to_string())
            }
            Self::Reals(least, most, places) => {
                let number = text.parse().ok().filter(|number| (least..=most).contains(number));
                number.map(|number| format!("{number:.places$}"))
            }
            Self::Words(words) => words.split(' ').find(|&word| word == text).map(str::to_owned),
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Flag => "true or false".into(),
            Self::Integers(least, most) => format!("an integer from {least} to {most}"),
            Self::Reals(f64::MIN_POSITIVE, ..) => "a positive number".into(),
            Self::Reals(least, f64::INFINITY, _) => format!("a number that is at least {least}"),
            Self::Reals(least, most, _) => format!("a number from {least} to {most}"),
            Self::Words(words) => format!("one of: {words}"),
        }
    }
}

/// The parameters that were set.
#[derive(Clone, Debug, Default)]
pub struct Parameters(FxHashMap<&'static str, String>);

impl Parameters {
    /// Sets a search parameter, as `yices_set_param` does.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.set_among(OF_LIBRARY, name, value)
    }

    /// The value of a parameter, if it was set.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// As the command `set-param` does.
    pub(super) fn set_by_command(&mut self, name: &str, value: &str) -> Result<()> {
        self.set_among(OF_COMMAND, name, value)
    }

    fn set_among(&mut self, own: Table, name: &str, value: &str) -> Result<()> {
        let (name, _, values) = entries(own).find(|entry| entry.0 == name).ok_or(UnknownParameter)?;
        self.0.insert(name, values.accept(value).ok_or(InvalidParameterValue)?);
        Ok(())
    }

    /// Each parameter of the command, with its value.
    pub(super) fn values(&self) -> impl Iterator<Item = (&'static str, &str)> {
        entries(OF_COMMAND).map(|(name, default, _)| (name, self.get(name).unwrap_or(default)))
    }

    /// Each parameter of the command, with what it takes.
    pub(super) fn descriptions() -> impl Iterator<Item = (&'static str, String)> {
        entries(OF_COMMAND).map(|(name, _, values)| (name, values.describe()))
    }
}
