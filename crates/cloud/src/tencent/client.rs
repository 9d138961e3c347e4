//! The request and reply envelope that all API 3.0 services share.

use jiff::Timestamp;
use model::{Cause, VendorFailure};
use reqwest::{
    StatusCode,
    header::{HeaderMap, HeaderValue},
};
use secrecy::ExposeSecret;
use serde::Serialize;

use super::{
    error::cause_of,
    sign::{Signed, authorization, sha256_hex},
};
use crate::{
    Endpoint, Keys, Priority, Result, Transport,
    record::{Record, Unreadable},
    transport::{Action, Exchange, Request},
};

const REGION: &str = "ap-singapore";
const CONTENT_TYPE: &str = "application/json; charset=utf-8";
const MAX_QUOTED_CHARS: usize = 500;

#[derive(Debug, Clone, Copy)]
pub(super) struct Service {
    pub(super) name: &'static str,
    pub(super) version: &'static str,
}

#[derive(Clone)]
pub(super) struct Client {
    pub(super) transport: Transport,
    pub(super) service: Service,
    pub(super) keys: Keys,
    pub(super) endpoint: Option<Endpoint>,
    pub(super) priority: Priority,
}

/// A successful reply.
pub(super) struct Reply {
    action: Action,
    fields: Record,
    request_id: Option<String>,
}

impl Reply {
    pub(super) fn request_id(&self) -> Option<String> {
        self.request_id.clone()
    }

    pub(super) fn decode<T>(
        &self,
        read: impl FnOnce(&Record) -> std::result::Result<T, Unreadable>,
    ) -> Result<T> {
        read(&self.fields).map_err(|Unreadable(why)| VendorFailure {
            request_id: self.request_id(),
            ..VendorFailure::new(self.action.name, Cause::UnreadableReply, why)
        })
    }
}

impl Client {
    pub(super) async fn call(
        &self,
        action: Action,
        parameters: &(impl Serialize + Sync),
    ) -> Result<Reply> {
        self.call_by(Timestamp::MAX, action, parameters).await
    }

    /// Fails without sending if the request cannot be signed by `deadline`.
    pub(super) async fn call_by(
        &self,
        deadline: Timestamp,
        action: Action,
        parameters: &(impl Serialize + Sync),
    ) -> Result<Reply> {
        let body = serde_json::to_string(parameters)
            .map_err(|error| VendorFailure::new(action.name, Cause::Refused, error.to_string()))?;
        self.transport
            .call(action, self.priority, &Call { client: self, action, body, deadline })
            .await
    }
}

struct Call<'a> {
    client: &'a Client,
    action: Action,
    body: String,
    deadline: Timestamp,
}

impl Call<'_> {
    fn failure(&self, cause: Cause, message: &str) -> VendorFailure {
        VendorFailure::new(self.action.name, cause, self.quote(message))
    }

    fn quote(&self, vendor_text: &str) -> String {
        self.client.keys.remove_from(vendor_text).chars().take(MAX_QUOTED_CHARS).collect()
    }
}

impl Exchange for Call<'_> {
    type Reply = Reply;

    fn lane(&self) -> String {
        let key = sha256_hex(self.client.keys.id.expose_secret());
        format!("{}/{}/{}", &key[..16], self.client.service.name, self.action.name)
    }

    fn request(&self, now: Timestamp) -> Result<Request> {
        if now > self.deadline {
            return Err(
                self.failure(Cause::Throttled, "it waited too long for its turn to be sent")
            );
        }
        let Client { service, keys, endpoint, .. } = self.client;
        let endpoint = match endpoint {
            Some(endpoint) => endpoint.clone(),
            None => format!("https://{}.intl.tencentcloudapi.com", service.name)
                .parse()
                .map_err(|_| self.failure(Cause::Unreachable, "the service has no address"))?,
        };
        let signed = Signed {
            service: service.name,
            method: "POST",
            host: endpoint.host(),
            query: "",
            content_type: CONTENT_TYPE,
            body: &self.body,
        };
        let (authorization, timestamp) =
            (authorization(keys, &signed, now), now.as_second().to_string());
        let always = [
            ("authorization", authorization.as_str()),
            ("content-type", CONTENT_TYPE),
            ("host", endpoint.host()),
            ("x-tc-action", self.action.name),
            ("x-tc-language", "en-US"),
            ("x-tc-region", REGION),
            ("x-tc-timestamp", &timestamp),
            ("x-tc-version", service.version),
        ];
        let token = keys.token.as_ref().map(|token| ("x-tc-token", token.expose_secret()));

        let mut headers = HeaderMap::new();
        for (name, value) in always.into_iter().chain(token) {
            let mut value = HeaderValue::from_str(value).map_err(|_| {
                self.failure(Cause::WrongKey, "the key holds characters that cannot be sent")
            })?;
            value.set_sensitive(matches!(name, "authorization" | "x-tc-token"));
            headers.insert(name, value);
        }
        Ok(Request { url: endpoint.url(), headers, body: self.body.clone() })
    }

    fn reply(&self, status: StatusCode, body: &[u8]) -> Result<Reply> {
        // Tencent sends its own errors with status 200, so any other status is a gateway's.
        match status {
            StatusCode::OK => {}
            StatusCode::TOO_MANY_REQUESTS => return Err(self.failure(Cause::Throttled, "HTTP 429")),
            _ => return Err(self.failure(Cause::VendorFault, &format!("HTTP {status}"))),
        }
        let fields = serde_json::from_slice::<Record>(body)
            .ok()
            .and_then(|envelope| envelope.object("Response").ok().flatten())
            .ok_or_else(|| {
                self.failure(Cause::UnreadableReply, "the reply is not a Tencent Cloud response")
            })?;
        let request_id = Some(self.quote(&fields.text("RequestId"))).filter(|id| !id.is_empty());
        let reply = Reply { action: self.action, fields, request_id };
        let Some(error) = reply.decode(|fields| fields.object("Error"))? else { return Ok(reply) };
        let code = error.text("Code");
        Err(VendorFailure {
            code: Some(self.quote(&code)),
            request_id: reply.request_id(),
            ..self.failure(cause_of(&code), &error.text("Message"))
        })
    }
}
