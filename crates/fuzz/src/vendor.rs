//! A vendor on loopback that says what it is told to.

use std::{
    collections::VecDeque,
    io,
    sync::{Arc, Mutex},
};

use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
};

/// Ends a list, in the envelope of each vendor at once.
const LAST_PAGE: &[u8] = br#"{"RequestId":"r","code":0,"Response":{"RequestId":"r"}}"#;

#[derive(Clone)]
pub struct Vendor {
    pub endpoint: String,
    replies: Arc<Mutex<VecDeque<Vec<u8>>>>,
}

impl Vendor {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let endpoint = format!("http://{}", listener.local_addr().unwrap());
        let vendor = Self { endpoint, replies: Arc::default() };
        let serving = vendor.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(serving.clone().converse(stream));
            }
        });
        vendor
    }

    pub fn will_say(&self, replies: &[&[u8]]) {
        *self.replies.lock().unwrap() = replies.iter().map(|reply| reply.to_vec()).collect();
    }

    async fn converse(self, stream: TcpStream) -> io::Result<()> {
        let (mut stream, mut line, mut length) = (BufReader::new(stream), String::new(), 0);
        while stream.read_line(&mut line).await? > 0 {
            if let Some(stated) = line.strip_prefix("content-length:") {
                length = stated.trim().parse().unwrap();
            } else if line == "\r\n" {
                stream.read_exact(&mut vec![0; std::mem::take(&mut length)]).await?;
                let body = self.replies.lock().unwrap().pop_front().unwrap_or(LAST_PAGE.into());
                let head = format!("HTTP/1.1 200 OK\r\ncontent-length: {}\r\n\r\n", body.len());
                stream.write_all(&[head.as_bytes(), &body].concat()).await?;
            }
            line.clear();
        }
        Ok(())
    }
}
