//! Stands between a server and its PostgreSQL, so that a test can take the database away.

use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    sync::watch,
    task::JoinSet,
};
use url::Url;

pub struct Relay {
    pub url: String,
    is_cut: watch::Sender<bool>,
    _accepting: JoinSet<()>,
}

impl Relay {
    pub async fn to(database_url: &str) -> Self {
        let mut url = Url::parse(database_url).unwrap();
        let database = format!("{}:{}", url.host_str().unwrap(), url.port().unwrap_or(5432));
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        let ((is_cut, watching), mut accepting) = (watch::channel(false), JoinSet::new());
        accepting.spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(pass_on(client, database.clone(), watching.clone()));
            }
        });
        Self { url: url.into(), is_cut, _accepting: accepting }
    }

    /// While it is cut, open connections break and new ones are closed at once.
    pub fn set_cut(&self, is_cut: bool) {
        self.is_cut.send_replace(is_cut);
    }
}

async fn pass_on(mut client: TcpStream, database: String, mut is_cut: watch::Receiver<bool>) {
    let copy = async {
        let mut server = TcpStream::connect(database).await?;
        client.set_nodelay(true).and(server.set_nodelay(true))?;
        copy_bidirectional(&mut client, &mut server).await
    };
    tokio::select! {
        biased;
        _ = is_cut.wait_for(|is_cut| *is_cut) => {}
        _ = copy => {}
    }
}
