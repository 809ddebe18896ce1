//! The labels of a job, and the filters that they answer to.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use crate::InputError;

/// Key and value together. Postgres cannot index much more.
const MAX_LABEL_BYTES: usize = 1024;

fn invalid(message: impl Into<String>, place: impl Into<String>) -> InputError {
    InputError::new("invalid_labels", message).at(place)
}

/// The labels in the body, or those of the `label=key=value` parameters.
pub(super) fn choose(body: Option<Value>, parameters: &[String]) -> Result<Value, InputError> {
    match body.filter(|labels| !labels.is_null()) {
        Some(labels) if parameters.is_empty() => return Ok(labels),
        Some(_) => {
            return Err(invalid("give labels in the body or in the query, not both", "label"));
        }
        None => {}
    }
    let mut labels = Map::new();
    for label in parameters {
        let (key, value) = label.split_once('=').or(label.split_once(':')).unwrap_or((label, ""));
        if labels.insert(key.to_owned(), value.into()).is_some() {
            return Err(invalid(format!("the label {key:?} is given twice"), "label"));
        }
    }
    Ok(labels.into())
}

/// The labels of a batch, with those of one of its jobs.
pub(super) fn join(shared: Option<Value>, own: Option<Value>) -> Result<Option<Value>, InputError> {
    Ok(match (shared, own) {
        (Some(Value::Object(mut all)), Some(Value::Object(own))) => {
            all.extend(own);
            Some(all.into())
        }
        (Some(Value::Array(mut all)), Some(Value::Array(own))) => {
            all.retain(|label| !own.contains(label));
            Some([all, own].concat().into())
        }
        (Some(_), Some(_)) => {
            let message = "the labels of a batch and of its jobs must all be objects, or all lists";
            return Err(invalid(message, "/labels"));
        }
        (shared, own) => shared.or(own),
    })
}

/// Checks labels, and lists every filter that finds them: `key`, `key=value` and `key:value`.
pub(super) fn terms(labels: &Value, most: usize) -> Result<Vec<String>, InputError> {
    let entries: Vec<(Option<&str>, &Value)> = match labels {
        Value::Object(labels) => labels.iter().map(|(key, value)| (Some(&**key), value)).collect(),
        Value::Array(labels) => labels.iter().map(|value| (None, value)).collect(),
        _ => return Err(invalid("labels must be an object or a list of strings", "/labels")),
    };
    let exceeded = |message, place| Err(InputError::new("limit_exceeded", message).at(place));
    if entries.len() > most {
        return exceeded(format!("too many labels: the limit is {most}"), "/labels".to_owned());
    }
    let mut terms = BTreeSet::new();
    for (index, (key, value)) in entries.into_iter().enumerate() {
        let place = match key {
            Some(key) if key.len() > MAX_LABEL_BYTES => "/labels".to_owned(),
            Some(key) => format!("/labels/{}", key.replace('~', "~0").replace('/', "~1")),
            None => format!("/labels/{index}"),
        };
        let text = value.as_str().ok_or_else(|| invalid("a label must be a string", &place))?;
        if key.unwrap_or_default().len() + text.len() > MAX_LABEL_BYTES {
            return exceeded(
                format!("a label is over the limit of {MAX_LABEL_BYTES} bytes"),
                place,
            );
        }
        match key.map(|key| (key, text)).or(text.split_once(['=', ':'])) {
            Some((key, value)) => {
                terms.extend([key.to_owned(), format!("{key}={value}"), format!("{key}:{value}")]);
            }
            None => terms.extend([text.to_owned()]),
        }
    }
    Ok(terms.into_iter().collect())
}
