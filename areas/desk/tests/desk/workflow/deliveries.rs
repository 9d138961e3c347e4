use base64::{Engine, prelude::BASE64_STANDARD};
use connections::runs::Part;
use desk::alerts::{Alert, News};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::json;
use workflow::{
    alerts::{AlertTopic, Medium, TypedChannel, Wording},
    approvals::ApprovalNews,
};

use crate::{
    harness::*,
    workflow::channels::{SECRET, mail_server, webhook},
};

/// Says only whom an alert is about.
pub struct Plain;

impl Wording for Plain {
    type News = News;

    fn alert(&self, _: &str, alert: &Alert) -> String {
        match &alert.news {
            News::CustomerLow { name, .. }
            | News::Approval(ApprovalNews::ApprovalWaiting { name, .. }) => name.clone(),
            other => format!("{other:?}"),
        }
    }

    fn link(&self, _: &Alert) -> Option<String> {
        None
    }

    fn digest(&self, _: &str, count: usize) -> String {
        format!("{count} alerts")
    }

    fn test(&self, _: &str) -> String {
        "Test".to_owned()
    }
}

async fn add(world: &World, medium: Medium, address: &str) -> i64 {
    world
        .desk
        .workflow
        .add_channel(&world.operator, medium, &webhook(address, SECRET))
        .await
        .unwrap()
}

/// Makes every customer low on credit, under this name.
pub async fn raise(world: &World, name: &str) {
    for customer in world.sandbox.customers() {
        world.sandbox.edit_customer(customer.uin, |it| {
            (it.name, it.credit) = (name.into(), credit("1000", "5"))
        });
    }
    world.sync(Part::Customers).await.unwrap();
    world.desk.watch_for_alerts().await.unwrap();
}

pub async fn deliver(world: &World) {
    world.desk.workflow.deliver_alerts(&Plain).await.unwrap();
}

fn hmac_base64(key: &str, text: &str) -> String {
    let mac = Hmac::<sha2::Sha256>::new_from_slice(key.as_bytes()).unwrap();
    BASE64_STANDARD.encode(mac.chain_update(text).finalize().into_bytes())
}

#[tokio::test]
async fn a_webhook_gets_the_event_once_with_a_signature_over_its_id_time_and_body() {
    let (world, receiver) = (World::synced_with(1).await, Receiver::start().await);
    add(&world, Medium::Webhook, &receiver.url).await;
    raise(&world, "Acme").await;
    let other = world.second_desk().await;
    let ((), elsewhere) = tokio::join!(deliver(&world), other.workflow.deliver_alerts(&Plain));
    elsewhere.unwrap();
    world.advance_minutes(60).await;
    deliver(&world).await;

    let [post] = &receiver.received()[..] else { panic!("not one post") };
    let data = json!({ "uin": world.uin, "name": "Acme", "available": "5.00", "days_left": null, "threshold": { "percent": 10 } });
    let event = post.json();
    assert_eq!(
        (&event["type"], &event["connection"], &event["data"]),
        (&json!("customer_low"), &json!("main"), &data)
    );
    let signed =
        format!("{}.{}.{}", post.header("webhook-id"), post.header("webhook-timestamp"), post.body);
    assert_eq!(post.header("webhook-signature"), format!("v1,{}", hmac_base64(SECRET, &signed)));
}

#[tokio::test]
async fn each_chat_gets_its_own_format_in_which_a_name_cannot_mention_anyone() {
    let world = World::synced_with(1).await;
    let chats = [Receiver::start().await, Receiver::start().await, Receiver::start().await];
    for (medium, chat) in [Medium::Slack, Medium::WeCom, Medium::Feishu].into_iter().zip(&chats) {
        add(&world, medium, &chat.url).await;
    }
    raise(&world, "<!channel> & Co").await;
    deliver(&world).await;

    let [slack, wecom, feishu] = chats.map(|chat| chat.received()[0].json());
    assert_eq!(slack["text"], "&lt;!channel&gt; &amp; Co");
    assert_eq!(wecom, json!({ "msgtype": "text", "text": { "content": "＜!channel＞ & Co" } }));
    assert_eq!(
        (&feishu["msg_type"], &feishu["content"]["text"]),
        (&json!("text"), &json!("＜!channel＞ & Co"))
    );
    assert_eq!(
        feishu["sign"],
        hmac_base64(&format!("{}\n{SECRET}", feishu["timestamp"].as_str().unwrap()), "")
    );
}

#[tokio::test]
async fn a_refused_message_is_tried_again_after_a_pause_even_by_another_server() {
    for (medium, status, body) in [
        (Medium::Webhook, 500, ""),
        (Medium::Slack, 302, ""),
        (Medium::WeCom, 200, r#"{"errcode":45009}"#),
        (Medium::Feishu, 200, r#"{"code":19021}"#),
    ] {
        let (world, receiver) = (World::synced_with(1).await, Receiver::start().await);
        let id = add(&world, medium, &receiver.url).await;
        receiver.answer_next(status, body);
        raise(&world, "Acme").await;
        deliver(&world).await;
        deliver(&world).await;
        let channel = world.desk.workflow.channel(&world.operator, id).await.unwrap();
        assert_eq!(
            (receiver.received().len(), channel.waiting_messages, channel.failure.is_some()),
            (1, 1, true)
        );

        world.advance_minutes(1).await;
        world.second_desk().await.workflow.deliver_alerts(&Plain).await.unwrap();
        let (channel, posts) =
            (world.desk.workflow.channel(&world.operator, id).await.unwrap(), receiver.received());
        assert_eq!((posts.len(), channel.waiting_messages, channel.failure), (2, 0, None));
        assert_eq!(posts[0].header("webhook-id"), posts[1].header("webhook-id"));
    }
}

#[tokio::test]
async fn a_dead_channel_is_given_up_after_a_day_and_holds_up_no_other() {
    let (world, receiver, closed) =
        (World::synced_with(1).await, Receiver::start().await, ClosedPort::new());
    let dead = add(&world, Medium::Slack, &closed.endpoint()).await;
    add(&world, Medium::Slack, &receiver.url).await;
    raise(&world, "Acme").await;
    for expected in [(1, 0), (1, 0), (0, 1)] {
        deliver(&world).await;
        let channel = world.desk.workflow.channel(&world.operator, dead).await.unwrap();
        assert_eq!((channel.waiting_messages, channel.abandoned_messages), expected);
        assert_eq!(receiver.received().len(), 1);
        world.advance_minutes(12 * 60).await;
    }
}

#[tokio::test]
async fn many_alerts_reach_a_chat_in_few_messages_that_fit_and_none_is_lost() {
    let (world, receiver) = (World::with_customers(30).await, Receiver::start().await);
    add(&world, Medium::WeCom, &receiver.url).await;
    let name = "深圳".repeat(20);
    raise(&world, &name).await;
    for _ in 0..3 {
        deliver(&world).await;
    }
    let texts: Vec<String> = receiver
        .received()
        .iter()
        .map(|post| post.json()["text"]["content"].as_str().unwrap().into())
        .collect();
    assert!(texts.iter().all(|text| text.len() <= 2048));
    assert_eq!((texts.len(), texts.concat().matches(&name).count()), (2, 30));
}

#[tokio::test]
async fn mail_goes_to_those_who_want_the_topic_and_a_name_cannot_add_a_header() {
    let (world, listener) = (World::synced_with(1).await, MailListener::start().await);
    world
        .desk
        .workflow
        .set_mail_server(&world.operator, &mail_server(listener.port))
        .await
        .unwrap();
    add(&world, Medium::Email, "a@reseller.example；b@reseller.example").await;
    let uninterested =
        TypedChannel { topics: vec![AlertTopic::Sync], ..webhook("it@reseller.example", "") };
    world.desk.workflow.add_channel(&world.operator, Medium::Email, &uninterested).await.unwrap();
    raise(&world, "Acme\r\nBcc: spy@elsewhere.example").await;
    deliver(&world).await;

    let [said] = &listener.conversations()[..] else { panic!("not one message") };
    let head = said.split("\n\n").next().unwrap();
    let recipients: Vec<&str> =
        head.lines().filter_map(|line| line.strip_prefix("RCPT TO:")).collect();
    assert_eq!(recipients, ["<a@reseller.example>", "<b@reseller.example>"]);
    assert!(
        head.contains(&format!("AUTH PLAIN {}", BASE64_STANDARD.encode("\0desk\0mail-password")))
    );
    assert!(head.contains("Subject: Acme") && !head.contains("\nBcc"), "{head}");
}

#[tokio::test]
async fn each_recipient_gets_an_alert_once_whatever_the_server_says_to_the_others() {
    let (world, listener) = (World::synced_with(1).await, MailListener::start().await);
    world
        .desk
        .workflow
        .set_mail_server(&world.operator, &mail_server(listener.port))
        .await
        .unwrap();
    let id = add(
        &world,
        Medium::Email,
        "gone@reseller.example busy@reseller.example a@reseller.example",
    )
    .await;
    raise(&world, "Acme").await;
    deliver(&world).await;
    let failure = async || world.desk.workflow.channel(&world.operator, id).await.unwrap().failure;
    assert!(failure().await.unwrap().starts_with("gone@reseller.example: "));
    for _ in 0..2 {
        world.advance_minutes(1).await;
        deliver(&world).await;
    }
    let [first, second] = &listener.conversations()[..] else {
        panic!("{:?}", listener.conversations())
    };
    assert!(
        first.contains("RCPT TO:<a@")
            && second.contains("RCPT TO:<busy@")
            && !second.contains("RCPT TO:<a@")
    );
}
