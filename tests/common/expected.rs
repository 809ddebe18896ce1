//! The files of `tests/people/`, and what must come of each.

use serde::Deserialize;
use serde_json::Value;

/// Words that a refusal of each file must have: its cause, and the remedy.
const REFUSALS: [(&str, [&str; 2]); 8] = [
    ("bimatrix.mat", ["MATLAB", "numpy.savez"]),
    ("bimatrix-gte.xml", ["Game Theory Explorer", "text file"]),
    ("bimatrix.efg", ["extensive form", ".nfg"]),
    ("symmetric.agg", ["action-graph", ".nfg"]),
    ("symmetric-egta.json", ["EGTA", ".nfg"]),
    ("players-last-3x2.json", ["a table for each", "moveaxis"]),
    ("security-list-of-targets.json", ["list of objects", "\"targets\""]),
    ("security-fractional-budget.csv", ["whole number", "constraint"]),
];

#[derive(Deserialize)]
pub struct Case {
    pub file: String,
    /// Flags and their values in turn.
    pub args: Vec<String>,
    outcome: String,
    value: Option<String>,
}

pub fn cases() -> Vec<Case> {
    let lines = include_str!("../people/expected.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

impl Case {
    pub fn bytes(&self) -> Vec<u8> {
        std::fs::read(format!("{}/tests/people/{}", env!("CARGO_MANIFEST_DIR"), self.file)).unwrap()
    }

    fn is_met_by(&self, outcome: &Result<Value, String>) -> bool {
        match (&*self.outcome, outcome) {
            ("warning", Ok(result)) => {
                result["warnings"].as_array().unwrap().iter().any(|warning| {
                    // This one is the solver's, and says nothing of the file.
                    warning["code"] != "knife_edge"
                })
            }
            (_, Ok(result)) => result["exact"]["value"].as_str() == self.value.as_deref(),
            ("answer_or_cause", Err(message)) => REFUSALS.iter().any(|(file, words)| {
                *file == self.file && words.iter().all(|word| message.contains(word))
            }),
            _ => false,
        }
    }
}

/// `solve` gives a result, or the message of a refusal.
pub fn assert_outcomes(solve: impl Fn(&Case) -> Result<Value, String>) {
    let (cases, mut unmet) = (cases(), Vec::new());
    for case in &cases {
        let outcome = solve(case);
        if !case.is_met_by(&outcome) {
            let found = outcome
                .map(|result| format!("{} {}", result["exact"]["value"], result["warnings"]));
            unmet.push(format!("{}: {found:?}", case.file));
        }
    }
    assert!(cases.len() > 40 && unmet.is_empty(), "{}", unmet.join("\n"));
}
