//! What a receiver is sent, and its signature.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use chrono::{DateTime, Utc};
use hmac::{Hmac, KeyInit, Mac};
use serde::Serialize;
use sha2::Sha256;

use crate::InputError;
use crate::store::{Call, Status, Store, StoreError};

#[derive(Serialize)]
struct Event<T> {
    r#type: String,
    timestamp: Option<DateTime<Utc>>,
    data: T,
}

/// The key that a secret spells.
pub(super) fn key(secret: &str) -> Result<Vec<u8>, InputError> {
    let text = secret.strip_prefix("whsec_").map(|text| text.trim_end_matches('='));
    let key = text.and_then(|text| STANDARD_NO_PAD.decode(text).ok());
    key.filter(|key| (16..=128).contains(&key.len())).ok_or_else(|| {
        let message = "the secret must be whsec_ and then 16 to 128 bytes in base64, such as \
                       `openssl rand -base64 32` makes";
        InputError::new("invalid_webhook", message)
    })
}

/// The body of a call, unless its job or batch has been deleted.
pub(super) async fn body(store: &Store, call: &Call) -> Result<Option<Vec<u8>>, StoreError> {
    Ok(if call.of_batch {
        let batch = store.batch(&call.owner, call.id).await?;
        batch.map(|batch| event("batch", batch.status, batch.finished_at, batch))
    } else {
        let job = store.summary(call.id).await?;
        job.map(|job| event("job", job.head.status, job.head.finished_at, job))
    })
}

fn event(
    subject: &str,
    status: Status,
    timestamp: Option<DateTime<Utc>>,
    data: impl Serialize,
) -> Vec<u8> {
    let event = Event { r#type: format!("{subject}.{}", status.name()), timestamp, data };
    serde_json::to_vec(&event).expect("these types have only strings as keys")
}

/// The headers that sign a body now. The id is the same in every attempt.
pub(super) fn headers(call: &Call, body: &[u8]) -> [(&'static str, String); 3] {
    let (id, now) = (format!("msg_{}", call.id.simple()), Utc::now().timestamp());
    let mac = Hmac::<Sha256>::new_from_slice(&call.secret).expect("a key may have any length");
    let signature = mac.chain_update(format!("{id}.{now}.")).chain_update(body).finalize();
    [
        ("webhook-id", id),
        ("webhook-timestamp", now.to_string()),
        ("webhook-signature", format!("v1,{}", STANDARD.encode(signature.into_bytes()))),
    ]
}
