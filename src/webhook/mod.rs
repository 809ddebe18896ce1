//! Telling other services of endings, as the Standard Webhooks specification says.

mod courier;
mod hosts;
mod message;
mod sender;

pub(crate) use courier::{AT_ONCE, deliver};
pub(crate) use hosts::Hosts;
pub(crate) use sender::Sender;

use crate::InputError;
use crate::formats::Webhook;
use crate::store::NewWebhook;

/// Checks a webhook that `owner` asks for. No message quotes the secret.
pub(crate) fn admit(given: &Webhook, owner: &str, hosts: &Hosts) -> Result<NewWebhook, InputError> {
    let url = hosts.admit(&given.url).map_err(|error| error.at("/webhook/url"))?;
    let secret = message::key(&given.secret).map_err(|error| error.at("/webhook/secret"))?;
    Ok(NewWebhook { lane: format!("{owner} {}", hosts::receiver(&url)), url: url.into(), secret })
}
