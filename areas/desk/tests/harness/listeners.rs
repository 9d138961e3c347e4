//! A mail server and a webhook receiver on loopback.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex},
};

use axum::{
    Router,
    http::{HeaderMap, StatusCode},
};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
};

type Shared<T> = Arc<Mutex<T>>;

/// It refuses `gone@` for good, `far@` as a server does that will not relay, and `busy@` until it has taken a message.
pub struct MailListener {
    pub port: u16,
    /// All that each client said, for those that got as far as sending a message.
    conversations: Shared<Vec<String>>,
}

impl MailListener {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (port, conversations) = (listener.local_addr().unwrap().port(), Shared::default());
        let heard = Arc::clone(&conversations);
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(converse(stream, Arc::clone(&heard)));
            }
        });
        Self { port, conversations }
    }

    pub fn conversations(&self) -> Vec<String> {
        self.conversations.lock().unwrap().clone()
    }
}

async fn converse(mut stream: TcpStream, heard: Shared<Vec<String>>) -> std::io::Result<()> {
    let (reader, mut writer) = stream.split();
    let (mut lines, mut said, mut is_in_message) =
        (BufReader::new(reader).lines(), String::new(), false);
    writer.write_all(b"220 listener\r\n").await?;
    while let Some(line) = lines.next_line().await? {
        said += &format!("{line}\n");
        let answer = match line.split(' ').next() {
            Some(".") => {
                is_in_message = false;
                heard.lock().unwrap().push(said.clone());
                "250 queued"
            }
            _ if is_in_message => continue,
            Some("EHLO") => "250-listener\r\n250 AUTH PLAIN XOAUTH2",
            Some("AUTH") => "235 welcome",
            Some("DATA") => {
                is_in_message = true;
                "354 go on"
            }
            Some("RCPT") if line.contains("<gone@") => "550 no such user",
            Some("RCPT") if line.contains("<far@") => "550 5.7.1 Relaying denied",
            Some("RCPT") if line.contains("<busy@") && heard.lock().unwrap().is_empty() => {
                "450 try later"
            }
            Some("QUIT") => "221 bye",
            _ => "250 ok",
        };
        writer.write_all(format!("{answer}\r\n").as_bytes()).await?;
    }
    Ok(())
}

#[derive(Clone)]
pub struct Received {
    pub headers: HeaderMap,
    pub body: String,
}

impl Received {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.body).unwrap()
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }
}

pub struct Receiver {
    pub url: String,
    received: Shared<Vec<Received>>,
    answers: Shared<VecDeque<(u16, &'static str)>>,
}

impl Receiver {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}/hook/unguessable-token", listener.local_addr().unwrap());
        let receiver = Self { url, received: Shared::default(), answers: Shared::default() };
        let (received, answers) = (Arc::clone(&receiver.received), Arc::clone(&receiver.answers));
        let router = Router::new().fallback(async move |headers: HeaderMap, body: String| {
            received.lock().unwrap().push(Received { headers, body });
            // This is a yes to every kind of sender.
            let (status, body) =
                answers.lock().unwrap().pop_front().unwrap_or((200, r#"{"errcode":0,"code":0}"#));
            (StatusCode::from_u16(status).unwrap(), body)
        });
        tokio::spawn(async { axum::serve(listener, router).await });
        receiver
    }

    pub fn answer_next(&self, status: u16, body: &'static str) {
        self.answers.lock().unwrap().push_back((status, body));
    }

    pub fn received(&self) -> Vec<Received> {
        self.received.lock().unwrap().clone()
    }
}
