//! Lists, filters and labels.

use serde_json::json;

use crate::support::client::path;
use crate::support::games::{SMALL, small_with};
use crate::support::serve;

#[test]
fn pages_hold_every_job_once_newest_first_while_more_arrive() {
    let service = serve("--workers 0");
    let mut jobs: Vec<String> = (0..6).map(|_| service.api.submit("", SMALL)).collect();
    jobs.reverse();
    let (mut listed, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(query) = cursor {
        let page = service.api.get(&format!("/v1/jobs?limit=2{query}")).json(200);
        assert_eq!(page["jobs"].as_array().unwrap().len(), 2);
        listed.extend(page["jobs"].as_array().unwrap().iter().map(path));
        cursor = page["next_cursor"].as_str().map(|cursor| format!("&cursor={cursor}"));
        service.api.submit("", SMALL);
    }
    assert_eq!(listed, jobs);
}

#[test]
fn a_list_has_values_but_no_strategies() {
    let service = serve("");
    service.api.solve("", SMALL);
    let reply = service.api.get("/v1/jobs?status=completed");
    assert_eq!(reply.json(200)["jobs"][0]["result"]["value"], 7.5);
    assert!(!reply.text().contains("strategy"));
}

#[test]
fn filters_select_by_status_and_by_label() {
    let service = serve("--workers 0");
    let api = &service.api;
    let port = api.submit("", small_with("labels", json!({"site": "port", "week": "12"})));
    let park = api.submit("label=site=park&label=week=12", SMALL);
    let tagged = api.submit("", small_with("labels", json!(["urgent", "site:port"])));
    api.cancel(&park);
    assert_eq!(api.job(&park)["labels"], json!({"site": "park", "week": "12"}));
    assert_eq!(api.job(&tagged)["labels"], json!(["urgent", "site:port"]));
    let cases: [(&str, &[&str]); 10] = [
        ("label=site", &[&tagged, &park, &port]),
        ("label=site=port", &[&tagged, &port]),
        ("label=site:park", &[&park]),
        ("label=urgent", &[&tagged]),
        ("label=port", &[]),
        ("label=site=port&label=week", &[&port]),
        ("status=queued", &[&tagged, &port]),
        ("status=cancelled&label=week=12", &[&park]),
        ("status=completed&label=week", &[]),
        ("status=running", &[]),
    ];
    for (query, expected) in cases {
        assert_eq!(api.list(query), expected, "{query}");
    }
}

#[test]
fn control_characters_and_quotes_stay_text() {
    let service = serve("");
    let (odd, note) = ("b\n'; --\u{1b}[31m", "a\u{0}b\n'; --\u{1b}[31m");
    let mut game: serde_json::Value = serde_json::from_str(SMALL).unwrap();
    game["title"] = odd.into();
    game["players"] = json!([{"name": "a"}, {"name": "b"}, {"name": odd}]);
    let label = "label=note=a%00b%0A%27;%20--%1B%5B31m";
    let job = service.api.solve(label, game.to_string());
    assert_eq!(job["labels"]["note"], note);
    assert_eq!(job["game"]["title"], odd);
    assert_eq!(job["result"]["names"]["leader"], odd);
    assert_eq!(service.api.list(label), [path(&job)]);
    assert!(!service.process.log().contains(['\u{0}', '\u{1b}']));
}
