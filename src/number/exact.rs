//! An exact number in JSON.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{EXACT_WHOLE, Rational, decimal, double_in_range, named_by, parse};
use crate::error::InputError;

/// An exact number as JSON carries it: a number where a double names it, otherwise a string.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exact(pub Rational);

impl FromStr for Exact {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        parse(text).map(Self)
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match named_by(&self.0) {
            Some(whole) if self.0.is_int() && whole.abs() < EXACT_WHOLE => {
                serializer.serialize_i64(whole as i64)
            }
            Some(double) if !self.0.is_int() => serializer.serialize_f64(double),
            _ => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ExactVisitor)
    }
}

struct ExactVisitor;

impl de::Visitor<'_> for ExactVisitor {
    type Value = Exact;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number, or a string such as \"1/3\"")
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Exact, E> {
        Ok(Exact(whole.into()))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Exact, E> {
        Ok(Exact(whole.into()))
    }

    fn visit_f64<E: de::Error>(self, double: f64) -> Result<Exact, E> {
        double_in_range(double).map(|double| Exact(decimal(double))).map_err(E::custom)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Exact, E> {
        text.parse().map_err(E::custom)
    }
}

#[cfg(feature = "server")]
impl utoipa::PartialSchema for Exact {
    fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
        use utoipa::openapi::schema::{ObjectBuilder, SchemaType, Type};
        ObjectBuilder::new()
            .schema_type(SchemaType::from_iter([Type::Number, Type::String]))
            .description(Some("An exact number: a JSON number, or a string such as \"1/3\"."))
            .into()
    }
}

#[cfg(feature = "server")]
impl utoipa::ToSchema for Exact {}
