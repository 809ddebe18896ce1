//! Sheets of targets in the layouts that people use, from CSV and from workbooks.

pub mod books;
mod further;
mod headings;
mod layouts;
mod lists;
mod merged;
mod muted;
mod properties;
mod reports;
mod totals;
mod workbooks;

use firstmover::formats::{self, ReadOptions, Request};
use firstmover::{Game, InputError, Rational, Security};

use crate::support::*;

const HEADER: &str = "name,defender covered,defender uncovered,attacker covered,attacker uncovered";

const BODY: &str = "dock,4,-7,-2,6
tower,1,-12,-5,9
yard,2,-3,-1,4
pier,5,-8,-6,3
";

fn plain() -> String {
    format!("{HEADER}\n{BODY}")
}

fn request(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Request, InputError> {
    formats::read(bytes.as_ref(), options)
}

fn open(bytes: impl AsRef<[u8]>) -> Result<Request, InputError> {
    request(bytes, &with_resources(1))
}

fn mapped(text: &str, columns: &str) -> Result<Request, InputError> {
    let mut options = with_resources(1);
    options.columns = Some(columns.to_owned());
    request(text, &options)
}

fn security(request: &Request) -> &Security {
    let Game::Security(game) = &request.game else { panic!("not a security game") };
    game
}

fn codes(request: &Request) -> Vec<&str> {
    request.reading.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

/// The message of the warning with this code.
#[track_caller]
fn warning<'a>(request: &'a Request, code: &str) -> &'a str {
    let found = request.reading.warnings.iter().find(|warning| warning.code == code);
    &found.unwrap_or_else(|| panic!("no {code} in {:?}", request.reading)).message
}

/// A game's numbers without its names: each attacker's weight and payoffs, and the defender's
/// against it.
fn substance(request: &Request) -> Vec<Vec<Rational>> {
    let game = security(request);
    let mut lists = Vec::new();
    for attacker in game.attackers() {
        let usual = |covered: bool| {
            let targets = game.targets().iter();
            targets.map(|t| if covered { &t.covered } else { &t.uncovered }.clone()).collect()
        };
        lists.extend([
            vec![attacker.weight.clone()],
            attacker.covered.clone(),
            attacker.uncovered.clone(),
            attacker.covered_high.clone().unwrap_or_default(),
            attacker.uncovered_high.clone().unwrap_or_default(),
            attacker.defender_covered.clone().unwrap_or_else(|| usual(true)),
            attacker.defender_uncovered.clone().unwrap_or_else(|| usual(false)),
        ]);
    }
    lists
}

/// Asserts that each sheet has the numbers of `expected`, and passes `check`.
#[track_caller]
fn assert_all_read_as<T: AsRef<str>>(
    expected: &str,
    sheets: impl IntoIterator<Item = T>,
    check: impl Fn(&Request) -> bool,
) {
    let expected = substance(&open(expected).unwrap());
    let fault = |sheet: T| {
        let found = match open(sheet.as_ref()) {
            Ok(found) if substance(&found) == expected && check(&found) => return None,
            Ok(found) => format!("{:?}", found.reading),
            Err(error) => error.to_string(),
        };
        Some(format!("{}\n=> {found}\n", sheet.as_ref()))
    };
    let faults: Vec<String> = sheets.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn is_quiet(request: &Request) -> bool {
    request.reading.warnings.is_empty()
}

fn has_plain_names(request: &Request) -> bool {
    request.game.strategy_names() == ["dock", "tower", "yard", "pier"]
}

/// A sheet with more cells before and after those of each line.
fn widened(sheet: &str, before: [&str; 5], after: [&str; 5]) -> String {
    let lines = sheet.lines().zip(before).zip(after);
    lines.map(|((line, before), after)| format!("{before}{line}{after}\n")).collect()
}

fn transposed(sheet: &str) -> String {
    let rows: Vec<Vec<&str>> = sheet.lines().map(|line| line.split(',').collect()).collect();
    let column = |at: usize| rows.iter().map(|row| row[at]).collect::<Vec<_>>().join(",") + "\n";
    (0..rows[0].len()).map(column).collect()
}
