//! Just enough HTTP to pass whole messages on unchanged, with their signatures intact.

use model::Uin;
use serde_json::Value;
use tokio::{io::AsyncReadExt, net::TcpStream};

use crate::harness::ALLOCATE;

const END_OF_HEAD: &[u8] = b"\r\n\r\n";

pub struct Message {
    pub bytes: Vec<u8>,
    body_starts_at: usize,
}

impl Message {
    /// `None` if the connection ends first. Neither side sends again before it is answered.
    pub async fn read(from: &mut TcpStream) -> Option<Self> {
        let mut bytes = Vec::with_capacity(4096);
        let body_starts_at = loop {
            from.read_buf(&mut bytes).await.ok().filter(|&count| count > 0)?;
            if let Some(end) = bytes.windows(END_OF_HEAD.len()).position(|at| at == END_OF_HEAD) {
                break end + END_OF_HEAD.len();
            }
        };
        let mut message = Self { bytes, body_starts_at };
        let length: usize = message.header("content-length").parse().unwrap();
        while message.body().len() < length {
            from.read_buf(&mut message.bytes).await.ok().filter(|&count| count > 0)?;
        }
        Some(message)
    }

    pub fn action(&self) -> &str {
        self.header("x-tc-action")
    }

    pub fn body(&self) -> &[u8] {
        &self.bytes[self.body_starts_at..]
    }

    /// The customer and the allocation's id, if this asks to move credit.
    pub fn allocation(&self) -> Option<(Uin, String)> {
        (self.action() == ALLOCATE).then(|| {
            let body: Value = serde_json::from_slice(self.body()).unwrap();
            let uin = Uin::new(body["ClientUin"].as_i64().unwrap()).unwrap();
            (uin, id_in(body["Remark"].as_str().unwrap()))
        })
    }

    fn header(&self, name: &str) -> &str {
        let head = str::from_utf8(&self.bytes[..self.body_starts_at]).unwrap();
        let mut headers = head.lines().filter_map(|line| line.split_once(": "));
        headers.find(|(found, _)| found.eq_ignore_ascii_case(name)).unwrap().1
    }
}

pub fn id_in(remark: &str) -> String {
    remark.split(' ').next().unwrap().to_owned()
}
