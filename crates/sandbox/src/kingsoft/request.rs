//! A request as the gateway sees it, before any action is known.

use axum::http::{Method, request::Parts};

use crate::{
    form::{self, Form},
    gateway::{header, media_type},
    refusal::Refusal,
};

const JSON: &str = "application/json";

pub struct Request<'a> {
    pub head: &'a Parts,
    pub body: &'a [u8],
    /// The query, and the body too if that is a form.
    pub form: Form,
}

impl<'a> Request<'a> {
    pub fn read(head: &'a Parts, body: &'a [u8]) -> Result<Self, Refusal> {
        if head.method != Method::GET && head.method != Method::POST {
            return Err(Refusal::new("InvalidMethod", "Send a GET or a POST."));
        }
        let form = form::parse(&sources(head, body))
            .ok_or_else(|| Refusal::new("InvalidQueryParameter", "A parameter has two values."))?;
        Ok(Self { head, body, form })
    }

    pub fn optional(&self, name: &str) -> Option<&str> {
        self.form.get(name).map(String::as_str)
    }

    pub fn required(&self, name: &str) -> Result<&str, Refusal> {
        self.optional(name)
            .ok_or_else(|| Refusal::new("MissingParameter", format!("{name} is required.")))
    }

    pub fn json_body(&self) -> Option<&'a [u8]> {
        (self.head.method == Method::POST && media_type(self.head) == JSON).then_some(self.body)
    }
}

pub fn is_addressed(head: &Parts, body: &[u8]) -> bool {
    first_value(head, body, "Action").is_some()
}

pub fn action_name(head: &Parts, body: &[u8]) -> String {
    first_value(head, body, "Action").unwrap_or_default()
}

pub fn asks_for_json(head: &Parts, body: &[u8]) -> bool {
    header(head, "accept").is_some_and(|accepted| accepted.contains(JSON))
        || first_value(head, body, "Format").is_some_and(|format| format == "json")
}

/// Lenient, so that a malformed request is still logged and refused in Kingsoft's own manner.
fn first_value(head: &Parts, body: &[u8], wanted: &str) -> Option<String> {
    let forms = sources(head, body).map(serde_urlencoded::from_bytes::<Vec<(String, String)>>);
    forms.into_iter().flatten().flatten().find(|(name, _)| name == wanted).map(|(_, value)| value)
}

fn sources<'a>(head: &'a Parts, body: &'a [u8]) -> [&'a [u8]; 2] {
    let has_form = head.method == Method::POST && media_type(head) == form::MEDIA_TYPE;
    [form::query(head), if has_form { body } else { &[] }]
}
