use std::collections::BTreeMap;

use reqwest::{Client, Method, RequestBuilder, header::HeaderMap};

/// Keeps cookies, and follows no redirect by itself.
#[derive(Clone)]
pub struct Browser {
    client: Client,
    base: String,
    pub cookies: BTreeMap<String, String>,
    pub headers: Vec<(&'static str, &'static str)>,
}

pub struct Seen {
    pub status: u16,
    pub location: String,
    pub headers: HeaderMap,
    pub html: String,
    pub bytes: Vec<u8>,
}

impl Browser {
    pub fn new(base: &str) -> Self {
        let headers = vec![("accept", "text/html")];
        Self { client: super::client(), base: base.to_owned(), cookies: BTreeMap::new(), headers }
    }

    pub async fn get(&mut self, path: &str) -> Seen {
        self.send(self.client.get(format!("{}{path}", self.base))).await
    }

    /// For a page that background work fills.
    pub async fn wait_until_updated(&mut self, path: &str) {
        let is_updated = |page: Seen| !page.content().contains("Updating…");
        super::eventually(async || is_updated(self.get(path).await).then_some(())).await;
    }

    pub async fn post(&mut self, path: &str, fields: &[(&str, &str)]) -> Seen {
        self.send(self.client.post(format!("{}{path}", self.base)).form(fields)).await
    }

    /// Posts to a server function, and returns the page that it leads to.
    pub async fn submit(&mut self, action: &str, fields: &[(&str, &str)]) -> Seen {
        let posted = self.post(&format!("/actions/{action}"), fields).await;
        assert_eq!(posted.status, 303, "{action}: {}", posted.html);
        self.get(&posted.location).await
    }

    /// Posts the form of a bulk allocation, and returns the page that it leads to.
    pub async fn upload(&mut self, file_name: &str, file: &str, cells: &str, reason: &str) -> Seen {
        let posted = self.upload_to("/c/main/batches/new", file_name, file, cells, reason).await;
        self.get(&posted.location).await
    }

    pub async fn upload_to(
        &mut self,
        path: &str,
        file_name: &str,
        file: &str,
        cells: &str,
        reason: &str,
    ) -> Seen {
        let posted = self.send(self.uploading(path, file_name, file, cells, reason)).await;
        assert_eq!(posted.status, 303, "{}", posted.html);
        posted
    }

    pub fn uploading(
        &self,
        path: &str,
        file_name: &str,
        file: &str,
        cells: &str,
        reason: &str,
    ) -> RequestBuilder {
        let part = |name: &str, content| {
            format!("--edge\r\nContent-Disposition: form-data; name={name}\r\n\r\n{content}\r\n")
        };
        let parts = [
            part(&format!("\"file\"; filename=\"{file_name}\""), file),
            part("\"cells\"", cells),
            part("\"reason\"", reason),
        ];
        self.request(Method::POST, path)
            .header("content-type", "multipart/form-data; boundary=edge")
            .body(format!("{}--edge--\r\n", parts.concat()))
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.base))
    }

    /// Posts the first form in the content of `page`, with its hidden fields and `typed`.
    pub async fn post_form(&mut self, page: &Seen, typed: &[(&str, &str)]) -> Seen {
        let form = page.content().split_once("action=\"/actions/").expect(&page.html).1;
        let (action, form) = form.split_once("</form>").unwrap().0.split_once('"').unwrap();
        let hidden = form.split("<input type=\"hidden\" ").skip(1).map(|input| {
            let parts: Vec<&str> = input.split('"').collect();
            (parts[1], super::unescaped(parts[3]))
        });
        let mut fields: Vec<(&str, String)> = hidden.collect();
        fields.extend(typed.iter().map(|&(name, value)| (name, value.to_owned())));
        let posted = self
            .send(self.client.post(format!("{}/actions/{action}", self.base)).form(&fields))
            .await;
        assert_eq!(posted.status, 303, "{action}: {}", posted.html);
        posted
    }

    /// Opens a page, sends its form, and returns the page that it leads to.
    pub async fn fill(&mut self, path: &str, typed: &[(&str, &str)]) -> Seen {
        let page = self.get(path).await;
        let posted = self.post_form(&page, typed).await;
        self.get(&posted.location).await
    }

    /// Confirms the batch that `preview` shows, and returns its address.
    pub async fn confirm_batch(&mut self, preview: &Seen) -> String {
        let fields = ["connection", "id", "mark"].map(|name| (name, preview.field(name)));
        self.post("/actions/confirm-batch", &fields).await.location
    }

    pub async fn set_threshold(&mut self, threshold: &str) {
        let policy = [
            ("threshold", threshold),
            ("daily_limit", ""),
            ("covers_emptying", "false"),
            ("expiry_hours", "72"),
            ("proof", super::PASSWORD),
        ];
        self.submit("set-approval-policy", &policy).await.shows("Approval rules saved");
    }

    pub async fn sign_in(&mut self, username: &str, password: &str) -> Seen {
        self.post("/login", &[("username", username), ("password", password)]).await
    }

    pub async fn send(&mut self, request: RequestBuilder) -> Seen {
        let cookies: Vec<_> =
            self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let request = self
            .headers
            .iter()
            .fold(request, |request, &(name, value)| request.header(name, value));
        let response = request.header("cookie", cookies.join("; ")).send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        for cookie in headers.get_all("set-cookie") {
            let pair = cookie.to_str().unwrap().split(';').next().unwrap();
            let (name, value) = pair.split_once('=').unwrap();
            self.cookies.insert(name.to_owned(), value.to_owned());
        }
        let location = headers.get("location").map_or("", |url| url.to_str().unwrap()).to_owned();
        let bytes = response.bytes().await.unwrap().to_vec();
        Seen { status, location, headers, html: String::from_utf8_lossy(&bytes).into(), bytes }
    }
}

impl Seen {
    #[track_caller]
    pub fn shows(&self, text: &str) -> &Self {
        assert!(self.html.contains(text), "no {text:?} in {}", self.html);
        self
    }

    #[track_caller]
    pub fn lacks(&self, text: &str) -> &Self {
        assert_ne!(self.status, 303, "it leads to {}", self.location);
        assert!(!self.content().contains(text), "{text:?} in {}", self.content());
        self
    }

    /// Without the sidebar and the top bar.
    pub fn content(&self) -> &str {
        self.html.split_once("<main").map_or("", |(_, content)| content)
    }

    pub fn is_html(&self) -> bool {
        self.headers
            .get("content-type")
            .is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"))
    }

    pub fn file_name(&self) -> &str {
        assert_eq!(self.status, 200, "{}", self.html);
        self.headers["content-disposition"].to_str().unwrap().split('"').nth(1).unwrap()
    }

    pub fn field(&self, name: &str) -> &str {
        let after_name = self.html.split_once(&format!("name=\"{name}\" value=\"")).unwrap().1;
        after_name.split('"').next().unwrap()
    }
}
