//! The parameters for sheets, and coverage as CSV.

use crate::support::client::path;
use crate::support::serve;

const UNCLEAR: &str = "Ort,Wert\n=gate,3\nyard,1\n";
const TEMPLATE: &[u8] = include_bytes!("../../examples/template.xlsx");

#[test]
fn a_mapping_settles_unclear_headings_and_the_coverage_comes_as_csv() {
    let service = serve("");
    let refusal = service.api.post("/v1/jobs?resources=1", UNCLEAR).problem(422, "invalid_csv");
    assert!(refusal.contains("?columns="), "{refusal}");
    let job = service.api.solve("resources=1&columns=Wert%3Dvalue", UNCLEAR);
    assert_eq!(job["result"]["warnings"][0]["code"], "zero_sum");
    let sheet = service.api.get(&format!("{}/coverage", path(&job)));
    assert_eq!(sheet.header("content-type"), Some("text/csv; charset=utf-8"));
    assert_eq!(sheet.text(), "\"target\",\"coverage\"\n\"'=gate\",0.75\n\"yard\",0.25\n");
}

#[test]
fn a_workbooks_sheet_is_named_in_the_query() {
    let service = serve("--workers 0");
    let refusal = service.api.post("/v1/jobs?sheet=plan", TEMPLATE).problem(422, "invalid_option");
    assert!(refusal.contains("targets"), "{refusal}");
    let queued = service.api.submit("sheet=targets", TEMPLATE);
    assert_eq!(service.api.job(&queued)["game"]["targets"], 6);
    service.api.get(&format!("{queued}/coverage")).problem(409, "not_finished");
}
