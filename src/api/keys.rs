//! API keys. No message here quotes any part of one.

use std::sync::Arc;

use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

const MAX_OWNER: usize = 128;

/// Owners, each with the digest of a secret. Digests have one length, so comparing hides that too.
#[derive(Default)]
pub(crate) struct Keys(Vec<(Arc<str>, [u8; 32])>);

impl Keys {
    /// Adds `owner:secret` pairs, separated by commas or lines. A line may be a `#` comment.
    pub(crate) fn add(&mut self, text: &str) -> Result<(), String> {
        let entries = text.split(['\r', '\n']).filter(|line| !line.trim_start().starts_with('#'));
        let entries = entries.flat_map(|line| line.split(',')).map(str::trim);
        let before = self.0.len();
        for (number, entry) in (1..).zip(entries.filter(|entry| !entry.is_empty())) {
            self.add_one(entry).map_err(|fault| format!("key {number} {fault}"))?;
        }
        if self.0.len() == before { Err("there is no key in it".into()) } else { Ok(()) }
    }

    fn add_one(&mut self, entry: &str) -> Result<(), &'static str> {
        let (owner, secret) = entry.split_once(':').ok_or("is not of the form owner:secret")?;
        let (owner, secret) = (owner.trim(), secret.trim());
        if owner.is_empty() || owner.len() > MAX_OWNER || owner.contains(char::is_control) {
            return Err("needs an owner of 1 to 128 printable bytes");
        }
        if secret.is_empty() || !secret.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err("needs a secret in printable ASCII, without spaces");
        }
        if self.owner(secret.as_bytes()).is_some_and(|other| *other != *owner) {
            return Err("has the secret of another owner");
        }
        self.0.push((owner.into(), Sha256::digest(secret).into()));
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whose secret this is. Every key is compared, in constant time.
    pub(super) fn owner(&self, secret: &[u8]) -> Option<Arc<str>> {
        let digest: [u8; 32] = Sha256::digest(secret).into();
        let matches = self.0.iter().filter(|(_, known)| known.ct_eq(&digest).into());
        matches.fold(None, |_, (owner, _)| Some(Arc::clone(owner)))
    }
}
