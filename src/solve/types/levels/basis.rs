//! A basis of the LP over mixtures of pieces, with its inverse.

use super::model::Model;
use super::program::{Column, Limit};

/// The most rows in a basis. It keeps the memory from growing with the square of the types.
pub(super) const MAX_ROWS: usize = 400;

/// A dual feasible basis. A type that plays one column has it as its *key*, and takes no room in the
/// square part.
#[derive(Clone, Default)]
pub(in crate::solve::types) struct Basis {
    pub(super) keys: Vec<Option<Column>>,
    /// The other columns with their shares, and as many tight rows.
    pub(super) columns: Vec<(Column, f64)>,
    pub(super) rows: Vec<Limit>,
    /// For each of `columns`, how it moves with the slack of each row.
    pub(super) inverse: Vec<f64>,
    pub(super) stride: usize,
}

impl Basis {
    pub(super) fn bytes(model: &Model) -> usize {
        let (kinds, rows) = (model.kinds.len(), MAX_ROWS.min(4 * model.kinds.len() + 8));
        16 * rows * rows + 100 * kinds + (rows / 4) * (16 * kinds + 24 * model.targets())
    }

    pub(super) fn clear(&mut self) {
        *self = Self::default();
    }

    /// Every column in the basis, with its share.
    pub(super) fn mixture(&self) -> impl Iterator<Item = (&Column, f64)> {
        let keys = self.keys.iter().flatten().map(|key| (key, 1.0));
        keys.chain(self.columns.iter().map(|(column, share)| (column, *share)))
    }

    pub(super) fn line(&self, at: usize) -> &[f64] {
        &self.inverse[at * self.stride..][..self.rows.len()]
    }

    /// Sets `sum` to how a function of the columns moves with the slack of each row.
    pub(super) fn combine(&self, factor: impl Fn(&Column) -> f64, sum: &mut Vec<f64>) {
        sum.clear();
        sum.resize(self.rows.len(), 0.0);
        for (at, (column, _)) in self.columns.iter().enumerate() {
            let factor = factor(column);
            if factor != 0.0 {
                sum.iter_mut().zip(self.line(at)).for_each(|(sum, entry)| *sum += factor * entry);
            }
        }
    }

    /// Adds a column, with a row that holds its share where it is.
    pub(super) fn extend(&mut self, model: &Model, column: Column, share: f64, row: Limit) {
        let size = self.rows.len();
        if size == self.stride {
            let stride = size + 8 + size / 4;
            let mut inverse = vec![0.0; stride * size];
            (0..size).for_each(|at| inverse[at * stride..][..size].copy_from_slice(self.line(at)));
            (self.inverse, self.stride) = (inverse, stride);
        }
        let entries = self.rows.iter().map(|row| row.entry(model, &column)).enumerate();
        let entries: Vec<_> = entries.filter(|(_, entry)| *entry != 0.0).collect();
        for line in self.inverse.chunks_exact_mut(self.stride) {
            line[size] = -entries.iter().map(|&(at, entry)| line[at] * entry).sum::<f64>();
        }
        self.inverse.resize((size + 1) * self.stride, 0.0);
        self.inverse[size * self.stride + size] = 1.0;
        self.columns.push((column, share));
        self.rows.push(row);
    }

    /// Takes out a column, with the row that alone decides its share.
    pub(super) fn remove(&mut self, column: usize, row: usize) -> Column {
        let (last, stride) = (self.rows.len() - 1, self.stride);
        self.inverse.copy_within(last * stride.., column * stride);
        self.inverse.truncate(last * stride);
        self.inverse.chunks_exact_mut(stride).for_each(|line| line[row] = line[last]);
        self.rows.swap_remove(row);
        self.columns.swap_remove(column).0
    }

    /// Moves a type's key, if it has one, into the square part. Returns whether it had.
    pub(super) fn open(&mut self, model: &Model, kind: usize) -> bool {
        self.keys[kind].take().map(|key| self.extend(model, key, 1.0, Limit::Whole(kind))).is_some()
    }

    /// Makes a type's column its key, if it has only one. Returns the row that then goes.
    pub(super) fn shut(&mut self, kind: usize) -> Option<usize> {
        let mut own = (0..self.columns.len())
            .filter(|&at| self.columns[at].0.kind == kind && self.columns[at].0.piece.is_some());
        let row =
            self.rows.iter().position(|row| matches!(row, Limit::Whole(whole) if *whole == kind));
        let (Some(only), None, Some(row)) = (own.next(), own.next(), row) else { return None };
        self.keys[kind] = Some(self.remove(only, row));
        Some(row)
    }
}
