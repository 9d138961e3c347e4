use crate::{
    api::change,
    harness::{MailListener, PASSWORD, Receiver, TestApp, eventually},
};

#[tokio::test]
async fn a_waiting_request_is_announced_by_mail_and_webhook_each_in_its_language() {
    let mut app = TestApp::start().await;
    app.server = app.installation.serve(&["--public-url", "http://desk.example"]).await;
    let (listener, receiver) = (MailListener::start().await, Receiver::start().await);
    let (mut admin, port) = (app.signed_in("admin").await, listener.port.to_string());
    let server = [
        ("host", "127.0.0.1"),
        ("security", "none"),
        ("port", &port),
        ("username", ""),
        ("password", ""),
        ("sender", "desk@reseller.example"),
    ];
    let unconfirmed = admin.submit("set-mail-server", &server).await;
    unconfirmed.lacks("Mail server saved").shows("name=\"proof\"").shows("desk@reseller.example");
    let server = [&server[..], &[("proof", PASSWORD)]].concat();
    admin.submit("set-mail-server", &server).await.shows("Mail server saved");
    for (medium, address, language) in
        [("email", "boss@reseller.example", "en"), ("wecom", &receiver.url, "zh-CN")]
    {
        let channel = [
            ("medium", medium),
            ("name", medium),
            ("address", address),
            ("topics[n1]", "approvals"),
            ("language", language),
        ];
        let settings = admin.submit("save-channel", &channel).await;
        assert!(!settings.shows("Send a test").html.contains("unguessable-token"));
    }
    receiver.answer_next(200, r#"{"errcode":93000,"errmsg":"invalid webhook url"}"#);
    admin
        .submit("test-channel", &[("id", "2")])
        .await
        .shows("could not be delivered")
        .shows("invalid webhook url");
    admin.submit("test-channel", &[("id", "1")]).await.shows("The test was accepted");
    assert!(listener.conversations()[0].contains("Subject: This is a test"));

    admin.set_threshold("50").await;
    let (_, asked) = app.api_user("finance").await.allocate("key", &change(&app, "100")).await;
    let link = format!("http://desk.example/approvals/{}", asked["id"].as_str().unwrap());
    let mail =
        eventually(async || listener.conversations().get(1).cloned()).await.replace("=\n", "");
    assert!(
        mail.contains("[main] finance asks for approval of +$100.00") && mail.contains(&link),
        "{mail}"
    );
    let chat = eventually(async || receiver.received().get(1).cloned()).await.body;
    assert!(chat.contains("等待审批") && chat.contains(&link), "{chat}");
    assert!(!app.server.log().contains("unguessable-token"));
}
