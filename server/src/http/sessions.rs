//! Keeps tower-sessions' records in the desk's database, which also decides when they expire.

use std::fmt;

use desk::Desk;
use tower_sessions::{
    SessionManagerLayer, SessionStore,
    cookie::{SameSite, time::OffsetDateTime},
    session::{Id, Record},
    session_store::{Error, Result},
};

pub fn layer(desk: Desk, is_https: bool) -> SessionManagerLayer<Store> {
    // Lax, so that a link to a customer in an email opens signed in.
    SessionManagerLayer::new(Store(desk))
        // With the prefix, a browser takes it only from this very host, over HTTPS.
        .with_name(if is_https { "__Host-desk_session" } else { "desk_session" })
        .with_same_site(SameSite::Lax)
        .with_secure(is_https)
}

#[derive(Clone)]
pub struct Store(Desk);

#[async_trait::async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> Result<()> {
        let user_id =
            record.data.get(platform_pages::web::SESSION_USER_KEY).and_then(|id| id.as_i64());
        self.0
            .access
            .create_session(&record.id.to_string(), user_id, &encode(record)?)
            .await
            .map_err(failed)
    }

    async fn save(&self, record: &Record) -> Result<()> {
        self.0.access.save_session(&record.id.to_string(), &encode(record)?).await.map_err(failed)
    }

    async fn load(&self, id: &Id) -> Result<Option<Record>> {
        let stored = self.0.access.load_session(&id.to_string()).await.map_err(failed)?;
        let data = stored.and_then(|text| serde_json::from_str(&text).ok());
        Ok(data.map(|data| Record { id: *id, data, expiry_date: OffsetDateTime::now_utc() }))
    }

    async fn delete(&self, id: &Id) -> Result<()> {
        self.0.access.end_session(&id.to_string()).await.map_err(failed)
    }
}

fn encode(record: &Record) -> Result<String> {
    serde_json::to_string(&record.data).map_err(|error| Error::Encode(error.to_string()))
}

fn failed(error: platform::Error) -> Error {
    super::outages::note(&error);
    Error::Backend(error.to_string())
}

impl fmt::Debug for Store {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Store")
    }
}
