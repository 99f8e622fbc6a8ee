//! The choices that the calculus leaves open.

/// Which kind of variable is decided next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    /// The most active variable, of whatever sort.
    Activity,
    /// Values only once every Boolean is assigned, as in CDCL(T).
    AtomsFirst,
    /// Values before Booleans, as in NLSAT.
    ValuesFirst,
}

/// Which variable gets a value next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueOrder {
    /// The most active one.
    Activity,
    /// The next in a fixed order, which plugins choose by the heuristic with this number. Under a fixed order
    /// explanations come from a finite basis, so the search ends.
    Fixed(u32),
}

/// When the search returns to level 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restarts {
    /// After this many conflicts times the next number of the Luby sequence; decisions follow the target values.
    Luby(u64),
    /// When recent clauses have more glue than usual.
    Glue,
}

/// One way to run the search. Clauses learned under one strategy stay valid under all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strategy {
    /// Booleans or values.
    pub priority: Priority,
    /// The order among values.
    pub value_order: ValueOrder,
    /// The restart policy.
    pub restarts: Restarts,
    /// A plugin may decide values outside a variable's sort, such as a fraction for an integer, and object only once
    /// all is assigned. If the relaxed problem has no solution either, that is often far easier to show.
    pub is_relaxed: bool,
    /// The cached values are nearly a model, so a value that must change should change as little as it can.
    pub stays_near: bool,
    /// Plugins should use only their exact methods, since those decide the problem at hand quickly by themselves.
    pub is_exact: bool,
    /// Plugins should give a variable with few values an atom for each.
    pub enumerates: bool,
    /// Plugins should use circuits even where those fit only with their dearest parts left out.
    pub insists_on_circuits: bool,
}

impl Strategy {
    /// A strategy with none of the flags.
    pub const fn new(priority: Priority, value_order: ValueOrder, restarts: Restarts) -> Self {
        Self {
            priority,
            value_order,
            restarts,
            is_relaxed: false,
            stays_near: false,
            is_exact: false,
            enumerates: false,
            insists_on_circuits: false,
        }
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Self::new(Priority::Activity, ValueOrder::Activity, Restarts::Luby(32))
    }
}
