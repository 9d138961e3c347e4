use std::str::FromStr;

use access::Actor;
use connections::Connection;
use desk::Desk;
use model::{Page, Paging, Problem};
use platform::{Error, Result};

use super::Request;

const CONNECTION_KEY: &str = "connection";

/// A request from someone who is signed in.
#[derive(Clone)]
pub struct Visit {
    pub desk: Desk,
    pub actor: Actor,
    pub request: Request,
}

impl Visit {
    pub async fn of(request: &Request) -> Result<Option<Self>> {
        let desk = request.site.desk.clone();
        let mark = request.posted.seen.as_ref().map(|seen| seen.mark.clone());
        let actor = request.actor().await?.map(|actor| actor.having_seen(mark));
        Ok(actor.map(|actor| Self { desk, actor, request: request.clone() }))
    }

    /// A `{name}` of the route's pattern.
    pub fn path<T: FromStr>(&self, name: &str) -> Result<T> {
        let parsed = self.request.path_parameters.get(name).and_then(|text| text.parse().ok());
        parsed.ok_or(Error::NotFound(Problem::NoSuchPage))
    }

    /// For a link that should be left out where it would only lead to a refusal.
    pub fn may_open(&self, url: &str) -> bool {
        urls::permission_for(url).is_none_or(|needed| self.actor.can(needed))
    }

    pub fn paging(&self, size: u32) -> Paging {
        Paging::new(self.request.query("page").unwrap_or(1), size)
    }

    /// The page in the address, of a list that was read whole.
    pub fn page_of<T>(&self, all: Vec<T>) -> Page<T> {
        Page::cut_from(all, self.paging(Paging::DEFAULT_SIZE))
    }

    pub async fn connections(&self) -> Result<Vec<Connection>> {
        self.desk.connections.connections(&self.actor).await
    }

    /// The name of the one in the address, else of the one last looked at, else of the first.
    pub async fn current_connection(&self, all: &[Connection]) -> Result<Option<String>> {
        let known =
            |name: String| all.iter().find(|one| one.name.to_lowercase() == name.to_lowercase());
        let named = self.path("connection").ok().and_then(known);
        if let Some(connection) = named.filter(|_| all.len() > 1 && !self.request.is_background) {
            self.request.remember(CONNECTION_KEY, &connection.name).await?;
        }
        let remembered = self.request.recall(CONNECTION_KEY).await?.and_then(known);
        Ok(named.or(remembered).or(all.first()).map(|connection| connection.name.clone()))
    }
}
