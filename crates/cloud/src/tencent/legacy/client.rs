//! The request and reply envelope of API 2.0: a signed form, and a numeric code.

use jiff::Timestamp;
use model::Cause;
use reqwest::StatusCode;
use secrecy::ExposeSecret;
use serde_json::Value;

use super::{
    error::cause_of,
    sign::{Algorithm, signature},
};
use crate::{
    Access, Result,
    call::Call,
    parameters::Form,
    record::Record,
    reply::Reply,
    transport::{Action, Exchange, Request},
};

const PATH: &str = "/v2/index.php";

/// Each has its own host.
#[derive(Debug, Clone, Copy, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Module {
    Account,
    Tag,
    Trade,
}

#[derive(Clone)]
pub(in crate::tencent) struct Client {
    pub(in crate::tencent) access: Access,
}

impl Client {
    pub(super) async fn call(
        &self,
        module: Module,
        action: Action,
        parameters: &Value,
    ) -> Result<Reply> {
        let envelope = Envelope { call: Call { access: &self.access, action }, module, parameters };
        self.access.transport.call(action, self.access.priority, &envelope).await
    }
}

struct Envelope<'a> {
    call: Call<'a>,
    module: Module,
    parameters: &'a Value,
}

impl Exchange for Envelope<'_> {
    type Reply = Reply;

    fn lane(&self) -> String {
        self.call.lane("account-v2")
    }

    fn question(&self) -> String {
        self.call.question(&self.module.to_string(), &self.parameters.to_string())
    }

    fn request(&self, now: Timestamp) -> Result<Request> {
        let Self { call, module, parameters } = self;
        let Access { keys, route, .. } = call.access;
        let endpoint = call.endpoint_or(&format!("{module}.api.qcloud.com"))?;
        let algorithm = Algorithm::of(route);

        let mut form = Form::of(parameters);
        form.set("Action", call.action.name);
        // New for each attempt, or the vendor would take a retried read for a replay.
        form.set("Nonce", &rand::random_range(1..=i32::MAX).to_string());
        form.set("SecretId", keys.id.expose_secret());
        form.set("SignatureMethod", &algorithm.to_string());
        form.set("Timestamp", &now.as_second().to_string());
        if let Some(token) = &keys.token {
            form.set("Token", token.expose_secret());
        }
        let address = format!("{}{PATH}", endpoint.host());
        form.set("Signature", &signature(keys, algorithm, "POST", &address, &form));

        let mut url = endpoint.url();
        url.set_path(PATH);
        let headers = [("content-type", Form::CONTENT_TYPE), ("host", endpoint.host())];
        Ok(Request { url, headers: call.headers(&headers)?, body: form.encoded() })
    }

    fn reply(&self, status: StatusCode, body: &[u8]) -> Result<Reply> {
        let call = &self.call;
        call.check_status(status)?;
        let fields = serde_json::from_slice::<Record>(body).unwrap_or_default();
        match fields.integer("code") {
            Some(0) => Ok(Reply::new(call, fields)),
            Some(code) => {
                let message = fields.text("message");
                Err(call.coded_failure(cause_of(code, &message), &code.to_string(), &message))
            }
            None => Err(call.failure(Cause::UnreadableReply, "the reply has no API 2.0 code")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Route;

    fn request(module: Module) -> Request {
        let access = Access::example(Route::default());
        let call = Call { access: &access, action: Action::EXAMPLE };
        Envelope { call, module, parameters: &Value::Null }.request(Timestamp::UNIX_EPOCH).unwrap()
    }

    #[test]
    fn each_module_has_its_host() {
        assert_eq!(
            [Module::Account, Module::Tag, Module::Trade].map(|m| String::from(request(m).url)),
            [
                "https://account.api.qcloud.com/v2/index.php",
                "https://tag.api.qcloud.com/v2/index.php",
                "https://trade.api.qcloud.com/v2/index.php",
            ]
        );
    }

    #[test]
    fn two_requests_in_one_second_differ() {
        assert_ne!(request(Module::Tag).body, request(Module::Tag).body);
    }
}
