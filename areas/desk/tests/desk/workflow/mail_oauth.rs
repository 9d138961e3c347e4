use base64::{Engine, prelude::BASE64_STANDARD};
use model::Problem;
use workflow::{
    WorkflowProblem,
    alerts::{Medium, TypedMailServer, TypedOAuth},
};

use crate::{
    desk::backups::{back_up, restore},
    harness::*,
    workflow::{
        channels::{mail_server, webhook},
        deliveries::{Plain, deliver, raise},
    },
};

const SECRET: &str = "client/secret";
const FIRST: &str = r#"{"token_type":"Bearer","expires_in":"3600","access_token":"first"}"#;
const SECOND: &str = r#"{"token_type":"bearer","expires_in":3600,"access_token":"second"}"#;

fn by_oauth(port: u16, token_url: &str, secret: &str) -> TypedMailServer {
    let oauth = TypedOAuth {
        token_url: token_url.into(),
        client_id: "the-desk".into(),
        client_secret: secret.into(),
        scope: String::new(),
    };
    TypedMailServer { oauth: Some(oauth), ..mail_server(port) }
}

async fn set(world: &World, typed: TypedMailServer) -> platform::Result<()> {
    world.desk.workflow.set_mail_server(&world.operator, &typed).await
}

pub async fn add_channel(world: &World) -> i64 {
    let channel = webhook("a@reseller.example", "");
    world.desk.workflow.add_channel(&world.operator, Medium::Email, &channel).await.unwrap()
}

pub async fn send_test(world: &World, channel: i64) -> Result<(), String> {
    world
        .desk
        .workflow
        .test_channel(&world.operator, channel, &Plain)
        .await
        .unwrap()
        .map_err(|why| why.0)
}

pub fn sign_ins(listener: &MailListener) -> Vec<String> {
    let said = listener.conversations().concat();
    let proofs = said.lines().filter_map(|line| line.strip_prefix("AUTH ")?.split(' ').nth(1));
    proofs.map(|proof| String::from_utf8(BASE64_STANDARD.decode(proof).unwrap()).unwrap()).collect()
}

fn bearing(token: &str) -> String {
    format!("user=desk\x01auth=Bearer {token}\x01\x01")
}

#[tokio::test]
async fn a_token_is_kept_until_it_nearly_expires_or_the_settings_change() {
    let (world, listener, issuer) =
        (World::new().await, MailListener::start().await, Receiver::start().await);
    for reply in [FIRST, SECOND, FIRST] {
        issuer.answer_next(200, reply);
    }
    set(&world, by_oauth(listener.port, &issuer.url, SECRET)).await.unwrap();
    let channel = add_channel(&world).await;
    for minutes in [0, 55, 4] {
        world.advance_minutes(minutes).await;
        send_test(&world, channel).await.unwrap();
    }
    set(&world, by_oauth(listener.port, &issuer.url, "another")).await.unwrap();
    send_test(&world, channel).await.unwrap();
    assert_eq!(sign_ins(&listener), ["first", "first", "second", "first"].map(bearing));
}

#[tokio::test]
async fn a_token_address_that_fails_is_named_and_loses_no_mail() {
    let (world, listener, issuer) =
        (World::synced_with(1).await, MailListener::start().await, Receiver::start().await);
    let channel = add_channel(&world).await;
    let silent = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let silent_url = format!("http://{}/token", silent.local_addr().unwrap());
    set(&world, by_oauth(listener.port, &silent_url, SECRET)).await.unwrap();
    let failure = |why: &str| Err(format!("the token address gave no token: {why}"));
    assert_eq!(send_test(&world, channel).await, failure("operation timed out"));

    set(&world, by_oauth(listener.port, &issuer.url, SECRET)).await.unwrap();
    let none = "HTTP 200 with no bearer token in its reply";
    for (status, reply, why) in [
        (
            401,
            r#"{"error":"invalid_client","error_description":"client/secret, client%2Fsecret"}"#,
            "HTTP 401 invalid_client: …, …",
        ),
        (302, FIRST, "HTTP 302 with no bearer token in its reply"),
        (200, "<html>Welcome</html>", none),
        (200, r#"{"access_token":"a\r\nb"}"#, none),
        (200, r#"{"access_token":"a","token_type":"DPoP"}"#, none),
        (200, "x".repeat(70_000).leak(), "its reply is too large"),
    ] {
        issuer.answer_next(status, reply);
        assert_eq!(send_test(&world, channel).await, failure(why));
    }

    issuer.answer_next(503, "");
    issuer.answer_next(200, FIRST);
    raise(&world, "Acme").await;
    deliver(&world).await;
    assert_eq!(listener.conversations().len(), 0);
    world.advance_minutes(1).await;
    deliver(&world).await;
    assert!(listener.conversations()[0].contains("Subject: Acme"));
}

#[tokio::test]
async fn a_stored_secret_goes_to_no_other_place_and_no_token_in_the_clear() {
    let (world, url) = (World::new().await, "https://id.example/token");
    let at = |host: &str, security: &str, typed| TypedMailServer {
        host: host.into(),
        security: security.into(),
        ..typed
    };
    set(&world, mail_server(25)).await.unwrap();
    let from_password = set(&world, by_oauth(25, url, "")).await;
    assert_eq!(invalid(from_password), [("client_secret", Problem::Required)]);
    set(&world, by_oauth(25, url, SECRET)).await.unwrap();
    set(&world, by_oauth(26, url, "")).await.unwrap();

    let moved = ("client_secret", WorkflowProblem::SecretForOtherAddress.into());
    let no_address = ("token_url", Problem::NotATokenAddress);
    for (typed, problem) in [
        (by_oauth(25, "https://id.example/other", ""), moved),
        (at("smtp.example", "tls", by_oauth(25, url, "")), moved),
        (
            TypedMailServer { password: "".into(), ..mail_server(25) },
            ("password", Problem::Required),
        ),
        (
            at("smtp.example", "none", by_oauth(25, url, "x")),
            ("security", WorkflowProblem::TokenInTheClear.into()),
        ),
        (by_oauth(25, "http://id.example/token", "x"), no_address),
        (by_oauth(25, "https://me:pass@id.example", "x"), no_address),
        (by_oauth(25, "id.example", "x"), no_address),
        (
            TypedMailServer { username: "".into(), ..by_oauth(25, url, "x") },
            ("username", Problem::Required),
        ),
    ] {
        assert_eq!(invalid(set(&world, typed).await), [problem]);
    }
}

#[tokio::test]
async fn the_secret_is_sealed_and_outlasts_a_new_master_key_and_a_restore() {
    let (world, listener, issuer) =
        (World::new().await, MailListener::start().await, Receiver::start().await);
    set(&world, by_oauth(listener.port, &issuer.url, SECRET)).await.unwrap();
    let channel = add_channel(&world).await;
    assert!(!world.storage.dump().await.contains(SECRET));
    let backup = back_up(&world).await;
    world.desk.access.rotate_master_key(&world.operator).await.unwrap();
    restore(&world, &backup).await.unwrap();
    let key_file = world.storage.data_dir().join("master.key");
    let keys = std::fs::read_to_string(&key_file).unwrap();
    std::fs::write(&key_file, keys.lines().last().unwrap()).unwrap();

    issuer.answer_next(200, FIRST);
    let reopened = world.second_desk().await;
    reopened.workflow.test_channel(&world.operator, channel, &Plain).await.unwrap().unwrap();
    assert!(issuer.received()[0].body.ends_with("&client_secret=client%2Fsecret"));
}
