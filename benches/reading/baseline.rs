//! serde_json reading a game's payoffs into one flat vector, and doing nothing else.

use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// The payoffs of a game with this many players. Knowing that spares it any look-ahead.
pub fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8], players: usize) -> Vec<T> {
    let mut flat = Vec::new();
    let game = Nested { depth: players + 1, flat: &mut flat };
    serde_json::Deserializer::from_slice(bytes).deserialize_map(game).expect("a game in JSON");
    flat
}

struct Nested<'a, T> {
    depth: usize,
    flat: &'a mut Vec<T>,
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Nested<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Nested<'_, T> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a game")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        while let Some(key) = fields.next_key::<&str>()? {
            if key == "payoffs" {
                fields.next_value_seed(Nested { depth: self.depth, flat: self.flat })?;
            } else {
                fields.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let depth = self.depth - 1;
        if depth == 0 {
            while let Some(number) = entries.next_element()? {
                self.flat.push(number);
            }
        } else {
            while entries.next_element_seed(Nested { depth, flat: self.flat })?.is_some() {}
        }
        Ok(())
    }
}
