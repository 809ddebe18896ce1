//! Restating schemas in the forms that generators of clients understand.

use std::collections::BTreeMap;

use serde_json::Value;
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{OneOf, Schema};

type Schemas = BTreeMap<String, RefOr<Schema>>;

pub(super) fn simplify(schemas: &mut Schemas) {
    let stated = schemas.clone();
    for schema in schemas.values_mut() {
        if let Some(choice) = distribute(schema, &stated) {
            *schema = Schema::OneOf(choice).into();
        }
        if let RefOr::T(Schema::Object(object)) = schema {
            object.properties.values_mut().for_each(describe_default);
        }
    }
}

/// A struct with a flattened enum comes as an `allOf` over a `oneOf`, and openapi-python-client
/// drops that with everything that uses it. This gives each variant the common fields instead.
fn distribute(schema: &RefOr<Schema>, schemas: &Schemas) -> Option<OneOf> {
    let RefOr::T(Schema::AllOf(all)) = schema else { return None };
    let [RefOr::Ref(kinds), RefOr::T(Schema::Object(common))] = &all.items[..] else { return None };
    let RefOr::T(Schema::OneOf(kinds)) = schemas.get(kinds.ref_location.rsplit('/').next()?)?
    else {
        return None;
    };
    let mut choice = kinds.clone();
    choice.description.clone_from(&all.description);
    for kind in &mut choice.items {
        let RefOr::T(Schema::Object(kind)) = kind else { return None };
        kind.properties.extend(common.properties.clone());
        kind.required.extend(common.required.clone());
    }
    Some(choice)
}

/// openapi-typescript makes a field with a `default` required, so the description states it.
fn describe_default(field: &mut RefOr<Schema>) {
    let sentence = |default: Option<Value>| match default {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(word)) => format!(" The default is `{word}`."),
        Some(value) => format!(" The default is `{value}`."),
    };
    match field {
        RefOr::Ref(field) => field.description += &sentence(field.default.take()),
        RefOr::T(Schema::Object(field)) => {
            if let Some(default) = field.default.take() {
                *field.description.get_or_insert_default() += &sentence(Some(default));
            }
        }
        RefOr::T(Schema::OneOf(field)) => {
            field.default.take_if(|default| default.is_null());
        }
        RefOr::T(_) => {}
    }
}
