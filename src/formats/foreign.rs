//! Formats that can be told and are not read, each with the way to one that is.

use super::packing::{Packing, is_archive};
use super::text;
use crate::error::InputError;

const MATLAB: &str = "this is a MATLAB .mat file: convert it in Python, with m = scipy.io.loadmat(path) \
                      and numpy.savez(\"game.npz\", A=m[\"A\"], B=m[\"B\"])";

/// The first bytes of binary formats.
const SIGNATURES: [(&[u8], &str); 9] = [
    (b"MATLAB ", MATLAB),
    (b"\x89HDF\r\n", "this is HDF5: load the payoffs with h5py, and save them with numpy.savez"),
    (b"\x80\x04\x95", PICKLE),
    (b"\x80\x05\x95", PICKLE),
    (b"PAR1", "this is Parquet: save the table as CSV"),
    (b"X\n\0\0\0", R_DATA),
    (b"RDX", R_DATA),
    (b"%PDF-", "this is a PDF: copy the table into a sheet, and save that as CSV"),
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old .xls workbook, or one with a password: save the sheet as CSV or .xlsx",
    ),
];

const PLAIN_ROWS: &str = "write each row of numbers on a line, without brackets, and leave a blank \
                          line between the players' matrices";
const PICKLE: &str = "this is a Python pickle: save the payoffs with numpy.savez";
const R_DATA: &str = "this is R's own format: save the matrix with write.csv";

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), InputError> {
    let advice = match Packing::of(bytes) {
        Some(Packing::Gzip) => "this is gzip: unpack it, or send it with Content-Encoding: gzip",
        Some(Packing::Zstd) => "this is zstd: unpack it, or send it with Content-Encoding: zstd",
        None if is_archive(bytes) => {
            "this archive is neither a workbook nor NumPy's .npz: unpack it, or save the sheet as CSV"
        }
        None => match SIGNATURES.iter().find(|(first, _)| bytes.starts_with(first)) {
            // A title may start with the same letters, and is followed by text.
            Some((_, advice)) if bytes.contains(&0) || str::from_utf8(bytes).is_err() => advice,
            _ => return Ok(()),
        },
    };
    Err(unknown(advice))
}

/// Refuses the text formats of other tools, whose numbers might pass for a matrix.
pub(super) fn refuse_text(text: &str) -> Result<(), InputError> {
    let start = text.trim_start();
    let has_tag = |tag: &str| start.starts_with('<') && start.contains(tag);
    let is_tabular =
        start.lines().take(3).any(|line| line.contains('&') && line.trim_end().ends_with("\\\\"));
    let advice = if start.starts_with("EFG") || has_tag("<efgfile>") {
        "this is a game in extensive form: export it from Gambit as .nfg"
    } else if start.starts_with("#AGG") {
        "this is an action-graph game (.agg): convert it to .nfg with \
         pygambit.read_agg(path).to_nfg()"
    } else if start.starts_with("#BAGG") {
        "this is a Bayesian action-graph game (.bagg): convert it to .nfg with \
         pygambit.read_bagg(path).to_nfg()"
    } else if has_tag("<gte") {
        "this is XML from Game Theory Explorer (GTE): copy the two payoff matrices of its \
         strategic form into a text file, below a line with their size such as \"2 3\""
    } else if has_tag("<html") || has_tag("<table") || has_tag("<Workbook") {
        "this is a table in HTML or XML: open it in a spreadsheet, and save it as CSV or .xlsx"
    } else if start.starts_with("\\begin{") || start.starts_with("\\documentclass") || is_tabular {
        "this is LaTeX: keep the rows of the table, with | in place of & and without \\\\"
    } else if start.starts_with("/*")
        || start.starts_with("//") && (start.contains('{') || start.contains("[["))
    {
        "JSON cannot hold comments"
    } else {
        return Ok(());
    };
    Err(unknown(advice).at(first_place(text)))
}

/// A better error for JSON that was refused, if it is another tool's.
pub(super) fn explain_json(text: &str, error: InputError) -> InputError {
    let has = |field: &str| text.contains(&format!("\"{field}\""));
    let is_egta = has("profiles") && (has("strategies") || has("roles"));
    if !is_egta || error.code == "invalid_json" || has("payoffs") && has("game") {
        return error;
    }
    let advice = "this is a role-symmetric game from EGTA: convert it to Gambit's .nfg with the \
                  command `ga conv` of the package gameanalysis";
    unknown(advice).at(first_place(text))
}

/// A better error for a list that was refused, if it has no commas.
pub(super) fn explain_list(text: &str, mut error: InputError) -> InputError {
    if error.code == "invalid_json" && !text.contains(',') {
        error.message += &format!("; for an array as NumPy prints it, {PLAIN_ROWS}");
    }
    error
}

/// Refuses code with a matrix over several lines, whose inner rows might pass for the whole.
pub(super) fn refuse_code(text: &str) -> Result<(), InputError> {
    let is_open = |line: &&str| line.matches('[').count() > line.matches(']').count();
    code(text).find(is_open).map_or(Ok(()), |line| Err(program().at(place_of(text, line))))
}

/// The lines that start an array in a program, or in what one prints.
fn code(text: &str) -> impl Iterator<Item = &str> {
    text::lines(text).filter(|line| {
        let is_assigned = line.split_once('=').is_some_and(|(_, value)| value.contains('['));
        is_assigned || line.contains("array(") || line.contains("[[")
    })
}

pub(super) fn program() -> InputError {
    unknown(&format!(
        "this is a program's code or output, with more than plain matrices in it: {PLAIN_ROWS}"
    ))
}

fn place_of(text: &str, line: &str) -> String {
    format!("line {}", text::line(text, text::offset(text, line)))
}

/// The last resort.
pub(super) fn unrecognised(text: &str) -> InputError {
    if text.trim_start().starts_with("```") {
        return unknown("this is a block of Markdown: remove the lines of ```")
            .at(first_place(text));
    }
    if let Some(line) = code(text).next() {
        return program().at(place_of(text, line));
    }
    let message = "this is not a JSON game, a matrix of payoffs, a file of Gambit, GAMUT, GameTracer \
                   or NumPy, or a sheet of targets with a header such as \
                   name,covered,uncovered,attacker covered,attacker uncovered";
    unknown(message).at(first_place(text))
}

pub(super) fn unknown(message: &str) -> InputError {
    InputError::new("unknown_format", message)
}

fn first_place(text: &str) -> String {
    text::place(text, text.len() - text.trim_start().len())
}
