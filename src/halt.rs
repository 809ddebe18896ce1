//! How long computations are interrupted.

/// The computation was told to stop before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Halted;

/// Asked between steps whether to go on.
pub(crate) type Halt<'a> = &'a dyn Fn() -> Result<(), Halted>;

/// Asks at every `period`th step, for loops whose steps cost less than the question.
#[inline]
pub(crate) fn poll(step: usize, period: usize, halt: Halt) -> Result<(), Halted> {
    if (step + 1).is_multiple_of(period) { halt() } else { Ok(()) }
}

/// Runs an interruptible computation to its end.
pub(crate) fn uninterrupted<T>(work: impl FnOnce(Halt) -> Result<T, Halted>) -> T {
    work(&|| Ok(())).expect("nothing halts it")
}
