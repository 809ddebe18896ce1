//! Readers of DIMACS graph and CNF files.

use std::borrow::Cow;

use super::independent_set::Graph;
use super::three_sat::{Formula, Literal};
use crate::error::InputError;

/// Reads `p edge VERTICES EDGES`, then a line `e FIRST SECOND` for each edge.
pub(super) fn graph(file: &[u8]) -> Result<Graph, InputError> {
    let text = decode(file);
    let mut lines = lines(&text);
    let (header, [vertices, edges]) =
        header(&mut lines, &["edge", "edges", "col"], "p edge VERTICES EDGES")?;
    let mut graph = Graph::new(vertices).map_err(|error| header.place(error))?;
    let (mut listed, mut distinct) = (0, 0);
    for line in lines {
        let words: Vec<_> = line.words().take(4).collect();
        let [first, second] = match words[..] {
            ["e" | "E", first, second] => [first, second],
            _ => return Err(line.fault("expected an edge, as in \"e 1 2\"")),
        };
        let first = line.index(first, "vertex", vertices)?;
        let second = line.index(second, "vertex", vertices)?;
        if first == second {
            return Err(line.fault(format!("vertex {} is joined to itself", first + 1)));
        }
        listed += 1;
        distinct += usize::from(!graph.joins(first, second));
        graph.join(first, second);
    }
    // Published files list and count an edge either once or in both directions.
    if ![listed, distinct, 2 * distinct].contains(&edges) {
        return Err(header.fault(format!("{edges} edges are declared, but {listed} are listed")));
    }
    Ok(graph)
}

/// Reads `p cnf VARIABLES CLAUSES`, then each clause as literals that end with 0.
pub(super) fn formula(file: &[u8]) -> Result<Formula, InputError> {
    let text = decode(file);
    let mut lines = lines(&text);
    let (header, [variables, clauses]) = header(&mut lines, &["cnf"], "p cnf VARIABLES CLAUSES")?;
    if clauses == 0 {
        return Err(header.fault("a formula needs at least one clause"));
    }
    let mut formula = Formula::new(variables, clauses).map_err(|error| header.place(error))?;
    let mut literals = Vec::new();
    // SATLIB's files end with a line "%".
    for line in lines.take_while(|line| line.text != "%") {
        for word in line.words() {
            if formula.clauses.len() == clauses {
                return Err(
                    line.fault(format!("there are more clauses than the {clauses} declared"))
                );
            } else if word != "0" {
                let negated = word.strip_prefix(['-', '−']);
                let variable = line.index(negated.unwrap_or(word), "variable", variables)?;
                let literal = Literal { variable, positive: negated.is_none() };
                if !literals.contains(&literal) {
                    literals.push(literal);
                }
                if literals.len() > 3 {
                    return Err(line.fault("a clause has at most 3 literals, and ends with 0"));
                }
            } else if literals.is_empty() {
                return Err(line.fault("a clause needs at least one literal"));
            } else {
                formula.push(&std::mem::take(&mut literals));
            }
        }
    }
    // The original format separates clauses with 0, so the last may lack it.
    if !literals.is_empty() {
        formula.push(&literals);
    }
    match formula.clauses.len() {
        listed if listed == clauses => Ok(formula),
        listed => Err(header.fault(format!("{clauses} clauses are declared, but {listed} listed"))),
    }
}

/// Follows a byte-order mark. All but comments is ASCII, so a code page does no harm.
fn decode(file: &[u8]) -> Cow<'_, str> {
    let encoding = match file {
        [1..=127, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=127, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    encoding.decode(file).0
}

struct Line<'a> {
    number: usize,
    text: &'a str,
}

/// The lines that are neither blank nor comments.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    (text.split(ending).enumerate())
        .map(|(index, text)| Line { number: index + 1, text: text.trim_matches(is_blank) })
        .filter(|line| !line.text.is_empty() && !line.text.starts_with(['c', 'C']))
}

/// White space, or the end-of-file mark of DOS.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\x1a'
}

/// Reads the problem line, whose first count is at least 1.
fn header<'a>(
    lines: &mut impl Iterator<Item = Line<'a>>,
    kinds: &[&str],
    form: &str,
) -> Result<(Line<'a>, [usize; 2]), InputError> {
    let line = lines.next().unwrap_or(Line { number: 1, text: "" });
    if let ["p" | "P", kind, first, second] = line.words().take(5).collect::<Vec<_>>()[..]
        && kinds.iter().any(|known| known.eq_ignore_ascii_case(kind))
        && let (Ok(first @ 1..), Ok(second)) = (first.parse::<usize>(), second.parse())
    {
        return Ok((line, [first, second]));
    }
    Err(line.fault(format!("expected the line \"{form}\", with a first count of at least 1")))
}

impl<'a> Line<'a> {
    fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.text.split_whitespace()
    }

    /// Turns a number from 1 to `count` into an index from 0.
    fn index(&self, word: &str, what: &str, count: usize) -> Result<usize, InputError> {
        match word.parse() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => {
                let shown: String = word.chars().take(20).collect();
                Err(self.fault(format!("expected a {what} from 1 to {count}, found {shown:?}")))
            }
        }
    }

    fn fault(&self, message: impl Into<String>) -> InputError {
        self.place(InputError::new("invalid_dimacs", message))
    }

    fn place(&self, error: InputError) -> InputError {
        error.at(format!("line {}", self.number))
    }
}
