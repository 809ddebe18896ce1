//! Matrices in brackets, as NumPy, nashpy and SymPy print them and as Python and MATLAB state them.
//!
//! Nothing is evaluated. A text with a sign, a factor or a transpose outside its brackets is not
//! taken, since its numbers are not its payoffs.

use super::cell::is_number;
use crate::error::InputError;
use crate::formats::grid::{Grid, admit_cells};
use crate::formats::{Limits, foreign, text};

/// Stands for the separator of cells that came from brackets.
pub(super) const BRACKETS: u8 = b'[';

const OPENERS: [char; 4] = ['[', '⎡', '⎢', '⎣'];
const CLOSERS: [char; 4] = [']', '⎤', '⎥', '⎦'];

/// The calls that make an array of a list, and change nothing in it.
const CALLS: [&str; 6] = ["np.array", "numpy.array", "array", "np.matrix", "matrix", "Matrix"];

/// The rows and the captions of such a text, with a blank line after each matrix.
pub(super) fn cells(text: &str, limits: &Limits) -> Result<Option<Grid>, InputError> {
    if !text.contains(OPENERS) {
        return Ok(None);
    }
    let mut scanner = Scanner::default();
    for line in text::lines(text) {
        scanner.line += 1;
        let mut rest = line.trim();
        scanner.after_blank |= rest.is_empty() && scanner.heights.is_empty();
        while !rest.is_empty() {
            limits.effort.proceed()?;
            admit_cells(scanner.count + scanner.grid.height(), limits)?;
            let is_outside = scanner.heights.is_empty();
            let step = if is_outside { scanner.outside(rest) } else { scanner.inside(rest) };
            let Some(after) = step else {
                let error = || foreign::program().at(format!("line {}", scanner.line));
                return if scanner.has_matrix { Err(error()) } else { Ok(None) };
            };
            rest = after.trim_start();
        }
        scanner.end_line();
    }
    Ok((scanner.heights.is_empty() && scanner.count > 0).then_some(scanner.grid))
}

#[derive(Default)]
struct Scanner<'a> {
    grid: Grid,
    line: usize,
    after_blank: bool,
    /// The numbers so far.
    count: usize,
    /// Whether a bracket has held several rows.
    has_matrix: bool,
    /// For each open bracket, the grid's height when it was opened.
    heights: Vec<usize>,
    row: Vec<&'a str>,
    /// The commas of the row so far.
    commas: usize,
    /// Whether what was closed last on this line is a whole matrix, or a row.
    closed: Option<bool>,
}

impl<'a> Scanner<'a> {
    /// Takes a caption, or what stands before or after an array, and any bracket that follows.
    fn outside(&mut self, text: &'a str) -> Option<&'a str> {
        if self.closed.is_none() && text.starts_with(['#', '%']) {
            self.push(&[text]);
            return Some("");
        }
        let (mut before, rest) = text.split_at(text.find(OPENERS).unwrap_or(text.len()));
        if self.closed.is_some() {
            before = before.trim_start_matches([')', ',', ';', ' ']);
            if let Some(kind) = before.strip_prefix("dtype=") {
                before = kind.split_once(')')?.1;
            }
            // Several rows in brackets on one line are pairs, unless each is given a name.
            if !rest.is_empty() && self.closed == Some(false) && !before.contains('=') {
                return None;
            }
        }
        let is_caption = rest.is_empty() && self.closed.is_none() && !before.contains('=');
        let named = before.find('=').or(before.rfind(':')).map_or(0, |at| at + 1);
        let (caption, call) = before.split_at(if is_caption { before.len() } else { named });
        let call = call.trim_matches(['(', ' ']);
        let words = caption.split([' ', '\t', ',', ';', '|', '(', ')']);
        let is_row = words.filter(|word| is_number(word)).count() > 1;
        let is_name = caption.chars().all(|c| c.is_alphanumeric() || "_ =".contains(c));
        // After an array, `'` would transpose it. Before one, `B, A =` would name two.
        let needs_name = self.closed.is_some() || caption.contains('=') && caption.contains(',');
        if !call.is_empty() && !CALLS.contains(&call) || is_row || needs_name && !is_name {
            return None;
        }
        self.push(&[caption]);
        if rest.is_empty() { Some(rest) } else { self.inside(rest) }
    }

    /// Takes a bracket, a separator or a number.
    fn inside(&mut self, text: &'a str) -> Option<&'a str> {
        let is_mark = |c| OPENERS.contains(&c) || CLOSERS.contains(&c) || ",;".contains(c);
        let end = text.find(|c: char| is_mark(c) || c.is_whitespace()).unwrap_or(text.len());
        if end > 0 {
            // `1,000` is no list, and in `3,2 6,0` the commas do not separate the cells.
            let is_padded = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
            let is_even = self.commas == 0 || self.commas == self.row.len();
            self.row.push(&text[..end]);
            self.count += 1;
            return (is_number(&text[..end]) && !is_padded && is_even).then(|| &text[end..]);
        }
        let mark = text.chars().next()?;
        if OPENERS.contains(&mark) {
            (self.row.is_empty() && self.heights.len() < 3).then_some(())?;
            self.heights.push(self.grid.height());
        } else if mark == ',' {
            self.commas += usize::from(!self.row.is_empty());
            (self.commas == self.row.len()).then_some(())?;
        } else {
            // At this depth, two numbers may as well be the players' payoffs in one cell.
            (self.heights.len() < 3 || self.row.len() > 2).then_some(())?;
            self.end_row();
            if mark != ';' {
                let is_matrix = self.grid.height() - self.heights.pop()? > 1;
                self.after_blank |= is_matrix;
                self.has_matrix |= is_matrix;
                self.closed = Some(is_matrix);
            }
        }
        Some(&text[mark.len_utf8()..])
    }

    /// A line ends a row of MATLAB's. NumPy's have brackets of their own, and wrap.
    fn end_line(&mut self) {
        if self.heights.len() == 1 {
            self.end_row();
        }
        self.closed = None;
    }

    fn end_row(&mut self) {
        let row = std::mem::take(&mut self.row);
        self.push(&row);
        self.commas = 0;
    }

    fn push(&mut self, cells: &[&str]) {
        if self.grid.push(self.line, self.after_blank, cells.iter().copied()) {
            self.after_blank = false;
        }
    }
}
