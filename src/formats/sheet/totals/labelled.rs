//! Rows whose labels hint at a total.

use std::ops::Range;

use super::terms::Terms;
use super::{LONGEST_RUN, Sheet, Verdict};
use crate::error::InputError;
use crate::formats::sheet::labels::{Hint, is_statistic};

impl Sheet<'_> {
    /// Tries each row whose label hints at a total against the runs of rows around it.
    pub(super) fn find_labelled(
        &mut self,
        is_term: impl Fn(Hint) -> bool,
    ) -> Result<(), InputError> {
        let terms = self.terms(is_term);
        let count = terms.lines.len();
        // Totals that are gathered at the end take their groups in turn.
        let mut next = 0;
        for (at, line) in self.lines.iter().enumerate() {
            if line.hint <= Hint::None || self.verdicts[at] == Verdict::Total {
                continue;
            }
            self.limits.effort.proceed()?;
            let before = terms.lines.partition_point(|&term| term < at);
            let after = terms.lines.partition_point(|&term| term <= at);
            let from =
                |start: usize| (start..=count.min(start + LONGEST_RUN)).map(move |end| start..end);
            let runs = (before.saturating_sub(LONGEST_RUN)..before).map(|start| start..before);
            let runs = [0..count, 0..before, after..count, next.min(before)..before]
                .into_iter()
                .chain(runs);
            let mut runs = runs.chain(from(after)).chain(from(next));
            let (row, is_named) = (&self.values[at], line.hint.names_total());
            // One column agrees with some run too easily for a label that says little.
            let is_telling = line.hint == Hint::Plain || row.len() > 2;
            let adds_up = |run: &Range<usize>| {
                let is_whole = run.len() == count || *run == (next..before);
                let fewest = if is_named && (is_whole || is_telling) && count > 1 { 1 } else { 2 };
                (before == after || !run.contains(&before))
                    && run.len() >= fewest
                    && (is_whole || is_telling)
                    && (terms.give(row, run, 1, is_named)
                        || ((is_named || is_whole)
                            && terms.give(row, run, run.len(), is_named && is_whole)
                            && (is_named || self.witnesses(&terms.lines[run.clone()]) > 1)))
            };
            if let Some(run) = runs.find(adds_up) {
                self.verdicts[at] = Verdict::Total;
                next = if run.end == count { 0 } else { run.end };
            } else if before == count && count > 1 && self.is_extreme(at, &terms) {
                self.verdicts[at] = Verdict::Total;
            }
        }
        Ok(())
    }

    /// Whether a row that is labelled so holds the least or the most of every column.
    fn is_extreme(&self, at: usize, terms: &Terms) -> bool {
        let label = self.lines[at].label.to_lowercase();
        let pick = match label.trim_end_matches([':', '.']) {
            "min" | "minimum" | "lowest" | "worst" | "worst case" => f64::min,
            "max" | "maximum" | "highest" | "best" | "best case" => f64::max,
            "count" => return self.values[at].iter().all(|v| *v == terms.lines.len() as f64),
            _ => return false,
        };
        let extreme =
            |column: usize| terms.lines.iter().map(|&line| self.values[line][column]).reduce(pick);
        self.values[at].iter().enumerate().all(|(column, value)| extreme(column) == Some(*value))
    }

    /// Settles the rows that are labelled or placed as totals, and whose numbers do not add up.
    pub(super) fn doubt_the_rest(&mut self) {
        let terms = self.terms(|hint| hint <= Hint::None);
        let has_totals = self.verdicts.contains(&Verdict::Total);
        // Whether a total stands between the last plain row and this one.
        let mut is_summary = false;
        for (at, line) in self.lines.iter().enumerate() {
            let before = terms.lines.partition_point(|&term| term < at);
            let is_below = before > 0 && before == terms.lines.len();
            is_summary |= is_below && self.verdicts[at] == Verdict::Total;
            let is_last = at + 1 == self.lines.len();
            if self.verdicts[at] == Verdict::Total || line.hint <= Hint::None && !is_last {
                continue;
            }
            // A total that was not kept up to date is still about as large as the sum.
            let row = &self.values[at];
            let is_within = |run: Range<usize>, low: f64, high: f64| {
                let fits = |(sum, value): (&f64, &f64)| {
                    (low * sum.abs()..=high * sum.abs().max(1e-9)).contains(&value.abs())
                };
                run.len() > 1 && row.len() > 1 && terms.sum(run).iter().zip(row).all(fits)
            };
            let towers = |run| is_within(run, 0.75, f64::INFINITY);
            let is_mean = || is_below && before > 2 && terms.give(row, &(0..before), before, false);
            let is_near = || is_within(0..before, 0.8, 1.25);
            let beside =
                [before.saturating_sub(2)..before, before..terms.lines.len().min(before + 2)];
            let is_bare = !line.label.is_empty() && is_statistic(line.label);
            let is_blend = || {
                before > 2
                    && self.witnesses(&terms.lines[..before]) > 2
                    && terms.sum_or_average(row, &(0..before))
            };
            self.verdicts[at] = match line.hint {
                Hint::Kept => continue,
                _ if is_bare && is_below && is_blend() => Verdict::Total,
                Hint::Plain if is_below && has_totals => Verdict::Total,
                Hint::Plain if is_below || beside.into_iter().any(towers) => Verdict::Unclear,
                Hint::Partial if is_below && towers(0..before) => Verdict::Unclear,
                Hint::Plain | Hint::Partial => Verdict::Suspect,
                Hint::Faint if is_bare && (is_summary || is_mean()) => Verdict::Total,
                Hint::Faint if is_mean() => Verdict::Suspect,
                Hint::Faint if is_bare && is_below && is_near() => Verdict::Unclear,
                Hint::Faint if is_bare && is_below && (towers(0..before) || row.len() == 1) => {
                    Verdict::Suspect
                }
                _ if is_last && before > 3 && (is_near() || is_blend()) => Verdict::Suspect,
                _ => continue,
            };
        }
    }
}
