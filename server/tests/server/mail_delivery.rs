//! Mail over real TLS, with a password or a token.

use crate::harness::{
    Authority, Browser, Form, Installation, PASSWORD, Receiver, Running, SecureMail, Seen,
};

const MAILBOX: &str = "desk@reseller.example";
const BY_PASSWORD: &str = "\0desk@reseller.example\0mail-password";
const BY_TOKEN: &str = "user=desk@reseller.example\x01auth=Bearer issued-token\x01\x01";
pub const TOKEN: &str =
    r#"{"token_type":"Bearer","expires_in":3599,"access_token":"issued-token"}"#;

/// A server with an admin, and an email channel whose id is 1.
pub struct Office {
    pub admin: Browser,
    pub server: Running,
    _installation: Installation,
}

impl Office {
    pub async fn open(installation: Installation, arguments: &[&str]) -> Self {
        installation.add_user("admin").await;
        let server = installation.serve(arguments).await;
        let mut admin = Browser::new(&server.url);
        admin.sign_in("admin", PASSWORD).await;
        let mut office = Self { admin, server, _installation: installation };
        office.add_channel("email", "boss@reseller.example").await;
        office
    }

    async fn trusting(authority: &Authority) -> Self {
        let variables = vec![authority.trusted()];
        Self::open(Installation { variables, ..Installation::new().await }, &[]).await
    }

    pub async fn add_channel(&mut self, medium: &str, address: &str) {
        let channel = [
            ("medium", medium),
            ("name", &platform::random_token()[..8]),
            ("address", address),
            ("topics[n1]", "approvals"),
            ("language", "en"),
            ("proof", PASSWORD),
        ];
        self.admin.submit("save-channel", &channel).await.shows("notice good");
    }

    /// By OAuth if there is a token address.
    pub async fn mail_through(
        &mut self,
        port: u16,
        security: &str,
        token_url: Option<&str>,
    ) -> Seen {
        let port = port.to_string();
        let mut typed = vec![
            ("host", "localhost"),
            ("security", security),
            ("port", &port),
            ("username", MAILBOX),
            ("sender", MAILBOX),
        ];
        typed.extend(token_url.map_or(
            vec![("uses_oauth", "false"), ("password", "mail-password")],
            |url| {
                vec![
                    ("uses_oauth", "true"),
                    ("token_url", url),
                    ("client_id", "the-desk"),
                    ("client_secret", "client-secret"),
                ]
            },
        ));
        let page = self.admin.get("/settings/mail").await;
        let form = Form::on(&page, "/actions/set-mail-server").unwrap();
        let form = typed.into_iter().fold(form, |form, (name, value)| form.with(name, value));
        form.send(&mut self.admin).await.shows("Mail server saved");
        self.admin.submit("test-channel", &[("id", "1")]).await
    }
}

#[tokio::test]
async fn mail_arrives_over_starttls_and_tls_by_password_and_by_token() {
    let (authority, issuer) = (Authority::new(), Receiver::start().await);
    let mut office = Office::trusting(&authority).await;
    issuer.answer_next(200, TOKEN);
    for security in ["starttls", "tls"] {
        for (mechanism, proof, token_url) in
            [("PLAIN", BY_PASSWORD, None), ("XOAUTH2", BY_TOKEN, Some(&*issuer.url))]
        {
            let tls = Some(authority.serving("localhost"));
            let mail = SecureMail::start(security, tls, mechanism, proof).await;
            office
                .mail_through(mail.port, security, token_url)
                .await
                .shows("The test was accepted");
            let heard = mail.heard();
            assert_eq!(heard.messages, 1);
            assert!(heard.encrypted.contains("Subject: This is a test"));
            let mut bare = heard.in_the_clear.lines();
            assert!(bare.all(|line| line.starts_with("EHLO ") || line == "STARTTLS"));
        }
    }
    let [asked] = &issuer.received()[..] else { panic!("the token was not kept") };
    assert_eq!(
        asked.body,
        "grant_type=client_credentials&client_id=the-desk&client_secret=client-secret\
         &scope=https%3A%2F%2Foutlook.office365.com%2F.default"
    );
    let shown = office.admin.get("/settings/mail").await.html + &office.server.log();
    for secret in ["mail-password", "client-secret", "issued-token"] {
        assert!(!shown.contains(secret), "{secret}");
    }
}

#[tokio::test]
async fn no_password_or_token_goes_to_a_server_without_the_right_certificate() {
    let (authority, issuer) = (Authority::new(), Receiver::start().await);
    let mut office = Office::trusting(&authority).await;
    issuer.answer_next(200, TOKEN);
    let (misnamed, unknown) =
        (authority.serving("other.example"), Authority::new().serving("localhost"));
    for (security, tls, reason) in [
        ("starttls", Some(misnamed.clone()), "not valid for name"),
        ("tls", Some(misnamed), "not valid for name"),
        ("starttls", Some(unknown.clone()), "UnknownIssuer"),
        ("tls", Some(unknown), "UnknownIssuer"),
        ("starttls", None, "STARTTLS is not supported"),
    ] {
        let mail = SecureMail::start(security, tls, "PLAIN", BY_PASSWORD).await;
        for token_url in [None, Some(&*issuer.url)] {
            let outcome = office.mail_through(mail.port, security, token_url).await;
            outcome.shows("could not be delivered").shows(reason);
        }
        let heard = mail.heard();
        assert!(heard.encrypted.is_empty() && !heard.in_the_clear.contains("AUTH"));
    }
}

#[tokio::test]
async fn a_token_that_the_mail_server_refuses_is_not_used_again() {
    let (authority, issuer) = (Authority::new(), Receiver::start().await);
    let mut office = Office::trusting(&authority).await;
    let mail =
        SecureMail::start("tls", Some(authority.serving("localhost")), "XOAUTH2", BY_TOKEN).await;
    issuer.answer_next(200, r#"{"access_token":"revoked","expires_in":3599}"#);
    issuer.answer_next(200, TOKEN);
    let refused = office.mail_through(mail.port, "tls", Some(&issuer.url)).await;
    refused.shows("did not take the token").shows("5.7.3 Authentication unsuccessful");
    office.admin.submit("test-channel", &[("id", "1")]).await.shows("The test was accepted");
    office.mail_through(mail.port, "tls", None).await.shows("Authentication unsuccessful");
    assert_eq!(mail.heard().messages, 1);
}
