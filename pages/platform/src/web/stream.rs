//! A download that is sent while it is written.

use std::{io, io::Write, time::Duration};

use axum::body::{Body, Bytes};
use futures::{Stream, stream};
use tables::Format;
use tokio::{runtime::Handle, sync::mpsc, task, task::JoinHandle, time::timeout};
use wording::t;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const CHUNKS_IN_FLIGHT: usize = 8;
const READER_PATIENCE: Duration = Duration::from_mins(2);
/// Proxies commonly give up after a minute of silence.
const LONGEST_SILENCE: Duration = Duration::from_secs(45);

/// Leads to the client. Writing blocks while the client is behind.
#[derive(Clone)]
pub struct Pipe(mpsc::Sender<Bytes>);

impl Pipe {
    pub fn is_closed(&self) -> bool {
        self.0.is_closed()
    }
}

impl io::Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sending = self.0.send_timeout(Bytes::copy_from_slice(bytes), READER_PATIENCE);
        Handle::current().block_on(sending).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs `write` on a thread that may block. If it fails, so does the stream, and the connection is
/// cut without the mark that ends a reply.
///
/// `opening` is how the file is sure to begin. While `write` has nothing to send yet, those bytes go
/// ahead one by one, to keep a proxy waiting.
pub fn streamed(
    opening: &'static [u8],
    write: impl FnOnce(Pipe) -> anyhow::Result<()> + Send + 'static,
) -> impl Stream<Item = anyhow::Result<Bytes>> {
    flow(opening, LONGEST_SILENCE, write)
}

/// The same for a table, which shows it if it was cut short.
pub fn streamed_table(
    format: Format,
    write: impl FnOnce(&Pipe) -> anyhow::Result<()> + Send + 'static,
) -> Body {
    let (opening, last_words) = match format {
        Format::Xlsx => (ZIP_SIGNATURE, String::new()),
        // A proxy may hide that the connection was cut. A quote left open spoils the file itself.
        Format::Csv => (&[][..], format!("\r\n\"{}", t!("export-broken"))),
    };
    Body::from_stream(streamed(opening, move |mut pipe| {
        write(&pipe).inspect_err(|_| drop(pipe.write_all(last_words.as_bytes())))
    }))
}

fn flow(
    opening: &'static [u8],
    silence: Duration,
    write: impl FnOnce(Pipe) -> anyhow::Result<()> + Send + 'static,
) -> impl Stream<Item = anyhow::Result<Bytes>> {
    let (sender, chunks) = mpsc::channel(CHUNKS_IN_FLIGHT);
    let work = task::spawn_blocking(|| write(Pipe(sender)));
    stream::try_unfold(Flow { chunks, work, opening, ahead: 0, silence }, Flow::next)
}

struct Flow {
    chunks: mpsc::Receiver<Bytes>,
    work: JoinHandle<anyhow::Result<()>>,
    /// What may still be sent ahead.
    opening: &'static [u8],
    /// How many bytes were sent before they were written.
    ahead: usize,
    silence: Duration,
}

impl Flow {
    async fn next(mut self) -> anyhow::Result<Option<(Bytes, Self)>> {
        let received = match self.opening.split_at_checked(1) {
            None => self.chunks.recv().await,
            Some((first, rest)) => match timeout(self.silence, self.chunks.recv()).await {
                Ok(received) => received,
                Err(_) => {
                    (self.opening, self.ahead) = (rest, self.ahead + 1);
                    return Ok(Some((first.into(), self)));
                }
            },
        };
        let Some(chunk) = received else {
            // Lets the server send what it holds, which an error would discard.
            task::yield_now().await;
            let outcome = self
                .work
                .await?
                .inspect_err(|error| tracing::error!("a download failed: {error:#}"));
            return outcome.map(|()| None);
        };
        let repeated = self.ahead.min(chunk.len());
        (self.opening, self.ahead) = (&[], self.ahead - repeated);
        Ok(Some((chunk.slice(repeated..), self)))
    }
}

#[cfg(test)]
mod tests {
    use std::{pin::pin, sync::mpsc::channel};

    use futures::{StreamExt, TryStreamExt};

    use super::*;

    #[tokio::test]
    async fn a_silent_writer_has_its_opening_sent_ahead_and_not_again() {
        let (go, wait) = channel();
        let mut body = pin!(flow(b"abc", Duration::from_millis(1), move |mut pipe| {
            wait.recv()?;
            Ok([&b"a"[..], b"bcdef"].into_iter().try_for_each(|part| pipe.write_all(part))?)
        }));
        let mut chunks: Vec<Bytes> = body.as_mut().take(2).try_collect().await.unwrap();
        go.send(()).unwrap();
        chunks.extend(body.try_collect::<Vec<_>>().await.unwrap());
        assert_eq!(chunks.concat(), b"abcdef");
    }

    #[tokio::test]
    async fn a_writer_that_fails_or_panics_breaks_the_stream() {
        for panics in [false, true] {
            let body = streamed(b"", move |mut pipe| {
                pipe.write_all(b"half")?;
                assert!(!panics);
                anyhow::bail!("no more")
            });
            let outcomes: Vec<bool> = body.map(|chunk| chunk.is_ok()).collect().await;
            assert_eq!(outcomes, [true, false]);
        }
    }

    #[tokio::test]
    async fn a_client_that_leaves_stops_the_writer() {
        let (tell, told) = tokio::sync::oneshot::channel();
        let body = streamed(b"", |mut pipe| {
            let written = (0..1000).take_while(|_| pipe.write_all(b"row").is_ok()).count();
            tell.send((written, pipe.is_closed())).unwrap();
            Ok(())
        });
        Box::pin(body).next().await.unwrap().unwrap();
        let (written, is_closed) = told.await.unwrap();
        assert!(is_closed && written <= CHUNKS_IN_FLIGHT + 1, "{written}");
    }
}
