//! The games that the OpenAPI document offers to try.

use serde_json::{Value, json};

pub(super) fn normal_form() -> Value {
    json!({
        "game": {
            "title": "Two carriers and a port",
            "players": [
                {"name": "North", "actions": ["early", "late"]},
                {"name": "South", "actions": ["early", "late"]},
                {"name": "Port", "actions": ["day shift", "night shift"]},
            ],
            "payoffs": [
                [[[4, 0], [1, 1]], [[2, 2], [2, 3]]],
                [[[4, 0], [2, 2]], [[1, 1], [2, 3]]],
                [[[9, 3], [2, 2]], [[2, 2], [4, 6]]],
            ],
        },
        "options": {"concept": "pessimistic", "certificate": true},
        "labels": {"source": "docs"},
    })
}

pub(super) fn security() -> Value {
    json!({
        "game": {
            "type": "security",
            "resources": 1,
            "targets": [
                {"name": "quay", "covered": 2, "uncovered": -8},
                {"name": "warehouse", "covered": 1, "uncovered": -4},
            ],
            "attackers": [{"name": "thief", "covered": [-3, -2], "uncovered": [7, 4]}],
        },
    })
}

pub(super) fn intervals() -> Value {
    let mut example = security();
    example["game"]["attackers"][0]["uncovered"] = json!([[6, 8], [3.5, 4.5]]);
    example
}

pub(super) fn bayesian() -> Value {
    json!({
        "game": {
            "type": "bayesian",
            "actions": ["audit", "trust"],
            "types": [
                {"name": "careless", "weight": 0.8, "actions": ["check", "guess"],
                 "payoffs": [[0, -3], [0, 1]], "leader_payoffs": [[-1, 0], [1, -2]]},
                {"name": "crooked", "weight": 0.2, "actions": ["comply", "cheat"],
                 "payoffs": [[0, -4], [0, 6]], "leader_payoffs": [[-1, 3], [1, -9]]},
            ],
        },
    })
}

pub(super) fn batch() -> Value {
    let job = |concept| json!({"game": normal_form()["game"], "options": {"concept": concept}});
    json!({"jobs": [job("pessimistic"), job("optimistic")], "labels": {"source": "docs"}})
}
