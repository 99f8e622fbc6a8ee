//! The one table of options. It feeds the command line, `set-option`, the language bindings and the docs.

use std::time::Duration;

/// The description of an option.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name, without the colon that SMT-LIB puts before it.
    pub name: &'static str,
    /// Its type and range, in words.
    pub values: &'static str,
    /// Its value until it is set.
    pub default: &'static str,
    /// What it does.
    pub help: &'static str,
}

/// Why an option was not set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// There is no option of this name.
    #[error("there is no option '{0}'")]
    Unknown(String),
    /// The value is of the wrong type or out of range.
    #[error("the option '{name}' takes {values}, not '{given}'")]
    Invalid {
        /// The option.
        name: &'static str,
        /// What it takes.
        values: &'static str,
        /// What it was given.
        given: String,
    },
    /// The value names a file that cannot be written.
    #[error("cannot write '{path}': {cause}")]
    File {
        /// The value.
        path: String,
        /// What the system says.
        cause: String,
    },
}

/// A type of option value.
trait Setting: Sized {
    const VALUES: &'static str;
    fn parse(text: &str) -> Option<Self>;
    fn show(&self) -> String;
}

impl Setting for bool {
    const VALUES: &'static str = "true or false";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Setting for u64 {
    const VALUES: &'static str = "a whole number from 0 to 2^64 - 1";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Setting for String {
    const VALUES: &'static str = "the path of a file";

    fn parse(text: &str) -> Option<Self> {
        Some(text.to_owned())
    }

    fn show(&self) -> String {
        self.clone()
    }
}

impl Setting for Duration {
    const VALUES: &'static str = "a number of seconds, 0 or more";

    fn parse(text: &str) -> Option<Self> {
        Self::try_from_secs_f64(text.parse().ok()?).ok()
    }

    fn show(&self) -> String {
        self.as_secs_f64().to_string()
    }
}

/// The same as a [`Duration`], in another unit.
struct Milliseconds(Duration);

impl Setting for Milliseconds {
    const VALUES: &'static str = "a whole number of milliseconds, 0 or more";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Duration::from_millis).map(Self)
    }

    fn show(&self) -> String {
        self.0.as_nanos().div_ceil(1_000_000).min(u64::MAX.into()).to_string()
    }
}

/// A number of threads.
#[derive(Clone, Copy, Debug)]
pub struct Threads(pub usize);

impl Setting for Threads {
    const VALUES: &'static str = "a whole number from 1 to 256";

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok().filter(|count| (1..=256).contains(count)).map(Self)
    }

    fn show(&self) -> String {
        self.0.to_string()
    }
}

/// The strategy that the user asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum StrategyChoice {
    Auto,
    Activity,
    AtomsFirst,
    ValuesFirst,
}

impl StrategyChoice {
    const NAMES: [(Self, &'static str); 4] = [
        (Self::Auto, "auto"),
        (Self::Activity, "activity"),
        (Self::AtomsFirst, "atoms-first"),
        (Self::ValuesFirst, "values-first"),
    ];
}

impl Setting for StrategyChoice {
    const VALUES: &'static str = "auto, activity, atoms-first or values-first";

    fn parse(text: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, name)| *name == text).map(|&(choice, _)| choice)
    }

    fn show(&self) -> String {
        Self::NAMES[*self as usize].1.to_owned()
    }
}

/// How several objectives rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Ranking {
    Lex,
    Box,
    Pareto,
}

impl Setting for Ranking {
    const VALUES: &'static str = "lex, box or pareto";

    fn parse(text: &str) -> Option<Self> {
        [Self::Lex, Self::Box, Self::Pareto].into_iter().find(|ranking| ranking.show() == text)
    }

    fn show(&self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// A technique that the option `without` can switch off. The solver stays sound without any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Intervals,
    Simplex,
    VirtualSubstitution,
    Equations,
    ValuePropagation,
    FixedOrders,
    Relaxation,
    Descent,
    Jumps,
    Bits,
    ModelReuse,
    HeadStart,
    Repair,
    Restating,
    Graph,
    Domains,
    LazyCircuits,
}

/// The techniques that are switched off, one bit each, in the order of their names in `VALUES`.
#[derive(Clone, Copy, Debug)]
pub struct Without(u32);

impl Without {
    /// Accepted, though the solver has no techniques of these names.
    const IGNORED: [&str; 1] = ["fourier-motzkin"];

    fn names() -> impl Iterator<Item = &'static str> {
        Self::VALUES.rsplit(' ').take(1).flat_map(|list| list.split(',')).chain(Self::IGNORED)
    }
}

impl Setting for Without {
    const VALUES: &'static str = "none, or some of \
        intervals,simplex,virtual-substitution,equations,value-propagation,fixed-orders,relaxation,\
        descent,jumps,bits,model-reuse,head-start,repair,restating,graph,domains,lazy-circuits";

    fn parse(text: &str) -> Option<Self> {
        let bit = |name| Self::names().position(|known| known == name).map(|position| 1 << position);
        text.split(',').filter(|&name| name != "none").try_fold(0, |bits, name| Some(bits | bit(name)?)).map(Self)
    }

    fn show(&self) -> String {
        let names = Self::names().enumerate().filter(|(position, _)| self.0 >> position & 1 == 1).map(|(_, name)| name);
        if self.0 == 0 { "none".to_owned() } else { names.collect::<Vec<_>>().join(",") }
    }
}

impl Options {
    /// Whether the option of this name only says when to give up.
    pub fn is_limit(&self, name: &str) -> bool {
        matches!(name, "timeout" | "timeout-ms" | "memory-limit")
    }

    /// These options for a search within a search: on one thread, and without `technique`.
    pub fn alone_without(&self, technique: Technique) -> Self {
        Self { threads: Threads(1), ..self.lacking(technique) }
    }

    /// These options, without `technique`.
    pub fn lacking(&self, technique: Technique) -> Self {
        Self { without: Without(self.without.0 | 1 << technique as u32), ..self.clone() }
    }

    /// Whether `technique` is switched on.
    pub fn uses(&self, technique: Technique) -> bool {
        self.without.0 >> technique as u32 & 1 == 0
    }
}

const SHRINK: &str = "shrink-thresholds";
const FAULTS: &str = "plant-faults";

macro_rules! options {
    ($($field:ident: $kind:ty = $default:literal, $name:literal, $help:literal
        $(, also $view:ident $other:literal, $other_help:literal)?;)*) => {
        /// The values of all options.
        #[derive(Clone, Debug)]
        pub struct Options {
            $(#[doc = $help] pub $field: $kind,)*
            /// For tests, and so not in the table: see [`crate::threshold`].
            pub shrink_thresholds: bool,
            /// Likewise. In a debug build, explanations then lose literals.
            pub plant_faults: bool,
        }

        /// Every option.
        pub const OPTIONS: &[OptionInfo] =
            &[$(OptionInfo { name: $name, values: <$kind>::VALUES, default: $default, help: $help },
                $(OptionInfo { name: $other, values: $view::VALUES, default: $default, help: $other_help },)?)*];

        impl Default for Options {
            fn default() -> Self {
                Self { $($field: Setting::parse($default).expect("a valid default"),)* shrink_thresholds: false, plant_faults: false }
            }
        }

        impl Options {
            /// Sets an option from its text.
            pub fn set(&mut self, name: &str, text: &str) -> Result<(), OptionError> {
                let invalid = |name, values| OptionError::Invalid { name, values, given: text.to_owned() };
                match name {
                    $($name => self.$field = Setting::parse(text).ok_or_else(|| invalid($name, <$kind>::VALUES))?,
                    $($other => self.$field = $view::parse(text).ok_or_else(|| invalid($other, $view::VALUES))?.0,)?)*
                    SHRINK => self.shrink_thresholds = bool::parse(text).ok_or_else(|| invalid(SHRINK, bool::VALUES))?,
                    FAULTS if cfg!(debug_assertions) => self.plant_faults = text == "true",
                    _ => return Err(OptionError::Unknown(name.to_owned())),
                }
                Ok(())
            }

            /// The text of an option's value.
            pub fn get(&self, name: &str) -> Option<String> {
                match name {
                    $($name => Some(self.$field.show()), $($other => Some($view(self.$field).show()),)?)*
                    SHRINK => Some(self.shrink_thresholds.show()),
                    _ => None,
                }
            }
        }
    };
}

options! {
    timeout: Duration = "0", "timeout", "The time limit of each check; 0 means none.",
        also Milliseconds "timeout-ms", "The same limit, in the unit of Z3's timeout.";
    memory_limit: u64 = "0", "memory-limit", "The size of the process, in megabytes, at which a check gives up; 0 means none.";
    threads: Threads = "1", "threads", "Threads that race in a check; with more than one, runs are not repeatable.";
    seed: u64 = "0", "seed", "The seed of all random choices.";
    strategy: StrategyChoice = "auto", "strategy", "What is decided first; auto takes turns, by the problem's features.";
    shuffle: bool = "false", "shuffle", "Start from a random variable order.";
    restart_interval: u64 = "0", "restart-interval", "Conflicts between the first restarts; 0 leaves it to the strategy.";
    forget_interval: u64 = "0", "forget-interval", "Conflicts between the first deletions of clauses; 0 leaves it to the strategy.";
    interpolation: bool = "false", "interpolation", "Explain each unsat by a model interpolant. It slows the search.";
    certificate: String = "", "certificate", "Write a proof of each unsat and each optimum, for mcsat-check; empty means none.";
    certificate_problem: String = "", "certificate-problem", "Write the checks as a script, for mcsat-check where there is no other.";
    check_lemmas: bool = "false", "check-lemmas", "Test each theory explanation and each step of preprocessing; a wrong one is an error.";
    minimize_cores: bool = "false", "minimize-cores", "After unsat, check again until nothing can be left out of the core.";
    priority: Ranking = "lex", "priority", "How several objectives rank: in their order, each alone, or a Pareto optimum for each check.";
    without: Without = "none", "without", "Techniques to switch off, to measure or test the rest.";
    solve_equalities: bool = "true", "solve-equalities", "Eliminate symbols by top-level equalities.";
}
