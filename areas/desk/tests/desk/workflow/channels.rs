use model::Problem;
use strum::IntoEnumIterator;
use workflow::{
    WorkflowProblem,
    alerts::{AlertTopic, Medium, TypedChannel, TypedMailServer},
};

use crate::{harness::*, workflow::deliveries::Plain};

pub const SECRET: &str = "a secret of some length";

pub fn webhook(address: &str, secret: &str) -> TypedChannel {
    TypedChannel {
        name: "Finance".into(),
        language: "en".into(),
        topics: AlertTopic::iter().collect(),
        address: address.into(),
        secret: secret.into(),
    }
}

pub fn mail_server(port: u16) -> TypedMailServer {
    TypedMailServer {
        host: "127.0.0.1".into(),
        port: port.to_string(),
        security: "none".into(),
        username: "desk".into(),
        password: "mail-password".into(),
        oauth: None,
        sender: "Desk <desk@reseller.example>".into(),
    }
}

#[tokio::test]
async fn a_channel_that_could_not_work_or_would_leak_is_refused() {
    let world = World::new().await;
    for (medium, address, secret, expected) in [
        (Medium::Slack, "", "", ("address", Problem::Required)),
        (Medium::Slack, "hooks.example/x", "", ("address", Problem::WebhookInvalid)),
        (
            Medium::Slack,
            "https://me:pass@hooks.example/x",
            "",
            ("address", Problem::WebhookInvalid),
        ),
        (Medium::WeCom, "http://hooks.example/x", "", ("address", Problem::EndpointNotHttps)),
        (
            Medium::Webhook,
            "https://hooks.example/x",
            "short",
            ("secret", Problem::TooShort { limit: 16 }),
        ),
        (
            Medium::Webhook,
            "https://hooks.example/x",
            "whsec_not base 64 at all",
            ("secret", Problem::SecretNotBase64),
        ),
        (Medium::Email, "a@b.example\r\nBcc: c@d.example", "", ("address", Problem::NotAnAddress)),
    ] {
        let outcome = world
            .desk
            .workflow
            .add_channel(&world.operator, medium, &webhook(address, secret))
            .await;
        assert_eq!(invalid(outcome), [expected], "{address}");
    }
    let no_topic = TypedChannel { topics: Vec::new(), ..webhook("a@b.example", "") };
    assert_eq!(
        invalid(world.desk.workflow.add_channel(&world.operator, Medium::Email, &no_topic).await),
        [("topics", WorkflowProblem::NoTopic.into())]
    );
    assert_eq!(world.desk.workflow.channels(&world.operator).await.unwrap(), []);
}

#[tokio::test]
async fn urls_secrets_and_passwords_are_kept_by_a_blank_and_never_stored_readable() {
    let (world, receiver) = (World::new().await, Receiver::start().await);
    let (desk, actor) = (&world.desk, &world.operator);
    desk.workflow.set_mail_server(actor, &mail_server(25)).await.unwrap();
    let id = desk
        .workflow
        .add_channel(actor, Medium::Webhook, &webhook(&receiver.url, SECRET))
        .await
        .unwrap();
    desk.workflow.change_channel(actor, id, &webhook("", "")).await.unwrap();
    receiver.answer_next(404, "no such path: /hook/unguessable-token");
    let failure = desk.workflow.test_channel(actor, id, &Plain).await.unwrap().unwrap_err();
    assert_eq!(failure.0, "HTTP 404 no such path: /hook/…");
    assert!(receiver.received()[0].header("webhook-signature").starts_with("v1,"));

    let dump = world.storage.dump().await;
    assert!(dump.contains("desk@reseller.example"));
    for secret in ["unguessable-token", SECRET, "mail-password"] {
        assert!(!dump.contains(secret), "{secret}");
    }
}

#[tokio::test]
async fn a_mail_password_goes_neither_in_the_clear_nor_to_a_new_host() {
    let world = World::new().await;
    let set = async |host: &str, security: &str, password: &str| {
        let typed = TypedMailServer {
            host: host.into(),
            security: security.into(),
            password: password.into(),
            ..mail_server(25)
        };
        world.desk.workflow.set_mail_server(&world.operator, &typed).await
    };
    assert_eq!(
        invalid(set("smtp.example", "none", "x").await),
        [("password", WorkflowProblem::PasswordInTheClear.into())]
    );
    assert_eq!(invalid(set("smtp.example:587", "tls", "x").await), [("host", Problem::NotAHost)]);
    set("smtp.example", "tls", "x").await.unwrap();
    set("smtp.example", "starttls", "").await.unwrap();
    assert_eq!(
        invalid(set("other.example", "tls", "").await),
        [("password", WorkflowProblem::PasswordForOtherHost.into())]
    );
}

#[tokio::test]
async fn mail_is_not_sent_unencrypted_when_the_server_will_not_upgrade() {
    let (world, listener) = (World::new().await, MailListener::start().await);
    let (desk, actor) = (&world.desk, &world.operator);
    let id = desk
        .workflow
        .add_channel(actor, Medium::Email, &webhook("a@reseller.example", ""))
        .await
        .unwrap();
    assert_eq!(
        refused(desk.workflow.test_channel(actor, id, &Plain).await),
        WorkflowProblem::NoMailServer
    );
    desk.workflow
        .set_mail_server(
            actor,
            &TypedMailServer { security: "starttls".into(), ..mail_server(listener.port) },
        )
        .await
        .unwrap();
    let failure = desk.workflow.test_channel(actor, id, &Plain).await.unwrap().unwrap_err();
    assert!(failure.0.contains("STARTTLS"), "{failure:?}");
    assert_eq!(listener.conversations(), Vec::<String>::new());
}
