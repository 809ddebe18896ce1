//! Totals that only their numbers give away.

use std::ops::Range;

use super::terms::{Terms, decimals};
use super::{LONGEST_RUN, Sheet, Verdict};
use crate::error::InputError;
use crate::formats::sheet::labels::Hint;

/// The most rows at the end of a sheet that are tried together as subtotals.
const MOST_GATHERED: usize = 60;

impl Sheet<'_> {
    /// What the numbers alone say of a row and a run of others, if it is their sum or their mean.
    fn weigh(&self, at: usize, terms: &Terms, run: Range<usize>, is_edge: bool) -> Option<Verdict> {
        let (row, lines) = (&self.values[at], &terms.lines[run.clone()]);
        if lines.len() < 2 || self.lines[at].hint == Hint::Kept {
            return None;
        }
        let (is_sure, is_likely) = if terms.give(row, &run, 1, false) {
            let (witnesses, is_last) = (self.witnesses(lines), at + 1 == self.lines.len());
            let evidence = (lines.len() - 1) * witnesses;
            (
                evidence >= 3 && (witnesses > 1 || is_last),
                evidence >= 2 || (evidence > 0 && is_edge),
            )
        } else if terms.give(row, &run, lines.len(), false) {
            let witnesses = self.witnesses(lines);
            let is_finer = |(column, value): (usize, &f64)| {
                lines.iter().all(|&line| decimals(self.values[line][column]) < decimals(*value))
            };
            let is_finer = row.iter().enumerate().any(is_finer);
            let is_likely = is_edge && lines.len() > 2 && (witnesses > 1 || is_finer);
            let is_telling = is_finer && witnesses > 1 && (lines.len() - 1) * witnesses >= 4;
            (is_telling || (is_likely && witnesses > 3), is_likely)
        } else {
            return None;
        };
        (is_sure || is_likely).then_some(if is_sure { Verdict::Total } else { Verdict::Suspect })
    }

    /// Tries each row against its group and the sheet above it, and a group's first against the
    /// rows below it.
    pub(super) fn find_unlabelled(&mut self) -> Result<(), InputError> {
        let all = self.terms(|hint| hint <= Hint::None);
        let mut above = Terms::new(all.sums.len());
        // Where the group starts in `above`, where the last one did, and where the next total that
        // leads its group may stand in `all`.
        let (mut group, mut former, mut leading) = (0, 0, 0);
        let mut has_totals = false;
        for (index, &at) in all.lines.iter().enumerate() {
            self.limits.effort.proceed()?;
            let (end, count) = (above.lines.len(), all.lines.len());
            let follows = above.lines.last().is_some_and(|&last| last + 1 == at);
            let after_total = group;
            if (self.lines[at].starts_group || !follows) && group < end {
                (former, group) = (group, end);
            }
            let is_edge = index == 0 || index + 2 >= count;
            let runs = [group..end, after_total..end, former..end, 0..end];
            let mut found: Vec<_> = runs.map(|run| self.weigh(at, &above, run, is_edge)).into();
            if index == leading || index == 1 {
                let ends = (index + 3..count.min(index + LONGEST_RUN)).chain([count]);
                let weigh = |end| {
                    Some((end, self.weigh(at, &all, index + 1..end, is_edge && end == count)?))
                };
                if let Some((end, verdict)) = ends.into_iter().find_map(weigh) {
                    found.push(Some(verdict).filter(|v| index == leading || *v == Verdict::Total));
                    leading = if end == count { index + 1 } else { end };
                }
            }
            // A group of one repeats its row, which tells only where other groups have totals.
            let repeats = end == group + 1 && above.give(&self.values[at], &(group..end), 1, false);
            let verdict = if found.contains(&Some(Verdict::Total)) {
                Verdict::Total
            } else if found.contains(&Some(Verdict::Suspect)) || (repeats && has_totals) {
                Verdict::Suspect
            } else {
                above.push(at, &self.values[at]);
                continue;
            };
            self.verdicts[at] = verdict;
            has_totals = true;
            if verdict == Verdict::Suspect {
                above.push(at, &self.values[at]);
            }
            (former, group) = (if group < end { group } else { former }, above.lines.len());
        }
        Ok(())
    }

    /// Looks for a way to cut the whole sheet into groups that each end in their sum, or with `leading`
    /// start with it. That tells even of a group of one row, and of a sheet of one column.
    pub(super) fn find_groups(&mut self, leading: bool) -> Result<(), InputError> {
        let mut all = self.terms(|hint| hint <= Hint::None);
        if leading {
            let forwards =
                std::mem::replace(&mut all, Terms::new(self.values.first().map_or(0, Vec::len)));
            forwards.lines.into_iter().rev().for_each(|at| all.push(at, &self.values[at]));
        }
        let count = all.lines.len();
        // For each row that can start a group, where the group before it started.
        let mut before: Vec<Option<usize>> = vec![None; count + 1];
        for start in 0..count {
            if start > 0 && before[start].is_none() {
                continue;
            }
            self.limits.effort.proceed()?;
            for end in start + 1..count.min(start + LONGEST_RUN) {
                let at = all.lines[end];
                let is_sum = all.give(&self.values[at], &(start..end), 1, false);
                if is_sum && self.lines[at].hint != Hint::Kept {
                    before[end + 1].get_or_insert(start);
                }
            }
        }
        // The last row may be the total of them all.
        let last = (count.saturating_sub(1)..=count).rev().find(|&end| before[end].is_some());
        let starts = std::iter::successors(last, |&start| before[start]);
        let sums: Vec<usize> = starts.filter_map(|start| start.checked_sub(1)).collect();
        if sums.len() < 2 {
            return Ok(());
        }
        let is_member = |index: &usize| sums.binary_search_by(|sum| index.cmp(sum)).is_err();
        let members: Vec<usize> = (0..sums[0]).filter(is_member).map(|at| all.lines[at]).collect();
        let verdict = match (members.len() - sums.len()) * self.witnesses(&members) {
            // A list that is sorted from the largest down may start its groups so by chance.
            4.. if !leading => Verdict::Total,
            2.. => Verdict::Suspect,
            _ => return Ok(()),
        };
        sums.into_iter().for_each(|index| self.verdicts[all.lines[index]] = verdict);
        Ok(())
    }

    /// Looks at the end of the sheet for rows that together add up to all those above them, as the
    /// subtotals of regions do, in whatever order their targets stand.
    pub(super) fn find_gathered(&mut self) {
        let all = self.terms(|_| true);
        let count = self.lines.len();
        for start in count.saturating_sub(MOST_GATHERED).max(3)..count {
            let is_sum = |&end: &usize| all.give(&all.sum(start..end), &(0..start), 1, false);
            let Some(end) = (start + 2..=count.min(start + 2 * start / 3)).find(is_sum) else {
                continue;
            };
            let hints = || self.lines[start..end].iter().map(|line| line.hint);
            let verdict = match self.witnesses(&all.lines[..start]) {
                _ if hints().any(|hint| hint == Hint::Kept) => continue,
                _ if hints().all(Hint::names_total) => Verdict::Total,
                3.. => Verdict::Total,
                2 => Verdict::Suspect,
                _ => continue,
            };
            return self.verdicts[start..end].fill(verdict);
        }
    }
}
