//! A form as a browser reads it from a page, with every field as it is filled.

use super::{Browser, MailListener, PASSWORD, Seen};

#[derive(Debug, Clone)]
pub struct Form {
    pub action: String,
    has_file: bool,
    pub fields: Vec<Field>,
    /// The name and value of the button that is pressed.
    button: Vec<(String, String)>,
    file: Vec<u8>,
}

#[derive(Debug, Clone)]
pub struct Field {
    pub name: String,
    /// An input's type, `textarea` or `select`.
    pub kind: String,
    pub value: String,
    /// False for a box that is not ticked.
    is_sent: bool,
}

pub fn unescaped(html: &str) -> String {
    let entities = [("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
    entities.iter().fold(html.to_owned(), |text, (from, to)| text.replace(from, to))
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    Some(unescaped(tag.split_once(&format!(" {name}=\""))?.1.split('"').next()?))
}

fn from_hex(text: &str) -> Vec<u8> {
    let pairs = (0..text.len()).step_by(2).map(|at| &text[at..at + 2]);
    pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

fn has_flag(tag: &str, flag: &str) -> bool {
    tag.split('"').step_by(2).any(|between| between.split(' ').any(|word| word == flag))
}

impl Field {
    /// `html` begins with the name of its element.
    fn read(html: &str, after: &str) -> Option<Self> {
        let (tag, content) = html.split_once('>')?;
        let (kind, value) = match tag.split(' ').next()? {
            "input" => (attribute(tag, "type")?, attribute(tag, "value").unwrap_or_default()),
            "textarea" => ("textarea".to_owned(), unescaped(content)),
            "select" => {
                let options = after.split("</select>").next()?.split("<option").skip(1);
                let mut tags = options.filter_map(|option| option.split('>').next());
                let first = tags.clone().next();
                let chosen = tags.find(|tag| has_flag(tag, "selected")).or(first)?;
                ("select".to_owned(), attribute(chosen, "value").unwrap_or_default())
            }
            _ => return None,
        };
        let is_sent = !matches!(&*kind, "radio" | "checkbox") || has_flag(tag, "checked");
        Some(Self { name: attribute(tag, "name")?, kind, value, is_sent })
    }

    pub fn is_typed_in(&self) -> bool {
        !matches!(&*self.kind, "hidden" | "radio" | "checkbox" | "select" | "file")
    }

    /// Without the index that each box of a group has.
    fn group(&self) -> &str {
        self.name.split('[').next().unwrap()
    }
}

impl Form {
    /// The first that posts to `action`, in which `{name}` stands for any step of the path.
    pub fn on(page: &Seen, action: &str) -> Option<Self> {
        let fits = |path: &str| {
            let steps = action.split('/').zip(path.split('/'));
            action.matches('/').count() == path.matches('/').count()
                && steps.into_iter().all(|(wanted, step)| wanted == step || wanted.starts_with('{'))
        };
        page.html.split("<form").skip(1).find_map(|html| {
            let (tag, html) = html.split_once("</form>")?.0.split_once('>')?;
            let action =
                attribute(tag, "action").filter(|path| fits(path) && tag.contains("post"))?;
            let starts = html.match_indices('<').map(|(at, _)| &html[at + 1..]);
            let fields = starts.filter_map(|rest| Field::read(rest.split('<').next()?, rest));
            let (has_file, fields) = (tag.contains("multipart"), fields.collect());
            Some(Self { action, has_file, fields, button: Vec::new(), file: Vec::new() })
        })
    }

    /// Boxes are ticked by their values, with commas between. A name that no field has is a button's.
    pub fn with(mut self, name: &str, value: &str) -> Self {
        let mut named = self.fields.iter_mut().filter(|field| field.group() == name).peekable();
        if named.peek().is_none() {
            self.button.push((name.to_owned(), value.to_owned()));
        }
        for field in named {
            match &*field.kind {
                "radio" | "checkbox" => {
                    field.is_sent = value.split(',').any(|one| one == field.value)
                }
                "file" => self.file = from_hex(value),
                _ => value.clone_into(&mut field.value),
            }
        }
        self
    }

    /// As [`Self::with`] takes it. `None` if there is no such field.
    pub fn value(&self, name: &str) -> Option<String> {
        let named = Vec::from_iter(self.fields.iter().filter(|field| field.group() == name));
        let sent = named.iter().filter(|field| field.is_sent).map(|field| &*field.value);
        (!named.is_empty()).then(|| Vec::from_iter(sent).join(","))
    }

    /// The names of the fields that a person fills, apart from files.
    pub fn visible(&self) -> Vec<&str> {
        let shown = self.fields.iter().filter(|field| !matches!(&*field.kind, "hidden" | "file"));
        let mut names = Vec::from_iter(shown.map(Field::group));
        names.dedup();
        names
    }

    /// Returns the redirect, and does not follow it.
    pub async fn post(&self, browser: &mut Browser) -> Seen {
        let sent = self.fields.iter().filter(|field| field.is_sent);
        let request = browser.request(reqwest::Method::POST, &self.action);
        if !self.has_file {
            let pairs = sent.map(|field| (field.name.clone(), field.value.clone()));
            return browser
                .send(request.form(&Vec::from_iter(pairs.chain(self.button.clone()))))
                .await;
        }
        let mut body = Vec::new();
        for Field { name, kind, value, .. } in sent {
            let (file_name, content) = match &**kind {
                "file" if self.file.is_empty() => ("; filename=\"\"", &[][..]),
                "file" => ("; filename=\"chosen\"", &*self.file),
                _ => ("", value.as_bytes()),
            };
            let head = format!(
                "--edge\r\nContent-Disposition: form-data; name=\"{name}\"{file_name}\r\n\r\n"
            );
            body.extend([head.as_bytes(), content, b"\r\n"].concat());
        }
        body.extend(b"--edge--\r\n");
        browser
            .send(request.header("content-type", "multipart/form-data; boundary=edge").body(body))
            .await
    }

    /// Returns the page that it leads to.
    pub async fn send(&self, browser: &mut Browser) -> Seen {
        let posted = self.post(browser).await;
        assert_eq!(posted.status, 303, "{}: {}", self.action, posted.html);
        browser.get(&posted.location).await
    }
}

impl Browser {
    pub async fn use_mail_server(&mut self, listener: &MailListener) {
        let port = listener.port.to_string();
        let server = [
            ("host", "127.0.0.1"),
            ("security", "none"),
            ("port", &port),
            ("username", ""),
            ("password", ""),
            ("sender", "billing@reseller.example"),
            ("proof", PASSWORD),
        ];
        self.fill("/settings/mail", &server).await.shows("notice good");
    }

    pub async fn form_at(&mut self, path: &str, action: &str) -> Form {
        let page = self.get(path).await;
        Form::on(&page, action).unwrap_or_else(|| panic!("no {action} in {}", page.content()))
    }
}
