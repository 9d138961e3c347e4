//! Finds things by the words that a person types.

use memchr::memmem::Finder;
use model::{Page, Paging, read_typed_amount};

use crate::{
    Desk, Result,
    access::Actor,
    connections::{Connection, Feature},
    credit::{Allocation, allocations},
    customers::{Customer, Directory},
    db::{Sql, sql},
    input::fold,
    sub_resellers::SubReseller,
};

const MAX_WORDS: usize = 12;
const MAX_CHARS: usize = 300;

/// The first few of each kind, on one connection.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    pub connection: String,
    pub customers: Page<Customer>,
    pub former_customers: Page<Customer>,
    pub sub_resellers: Page<SubReseller>,
    /// Newest first.
    pub allocations: Page<Allocation>,
}

impl Desk {
    /// On every partner's connection, from the mirror. A blank search finds nothing. The current
    /// customers of `listed` are left out, for a page that lists them itself.
    pub async fn search(
        &self,
        actor: &Actor,
        search: &str,
        listed: Option<&str>,
        paging: Paging,
    ) -> Result<Vec<Found>> {
        let mut connections = self.connections(actor).await?;
        connections
            .retain(|one| one.kind.supports(Feature::Reselling) && !search.trim().is_empty());
        let mut found = Vec::new();
        for Connection { id, name, .. } in connections {
            let requested = sql!(
                "SELECT CAST(uin AS TEXT) FROM suspensions WHERE connection_id = ? AND id = ?",
                id,
                search.trim().to_uppercase()
            );
            let (requested, directory, sub_resellers, allocations) = tokio::try_join!(
                requested.optional(&self.db),
                Directory::of(id, &self.db),
                self.find_sub_resellers(id, search, paging),
                self.find_allocations(id, search, paging),
            )?;
            // A suspension's reference stands for its customer, on whose timeline it is.
            let customer: String = requested.unwrap_or_else(|| search.to_owned());
            let customers = if listed.is_some_and(|listed| fold(listed) == fold(&name)) {
                Page::cut_from(Vec::new(), paging)
            } else {
                directory.current(&customer, paging).await?
            };
            let former_customers = directory.former(&customer, paging).await?;
            found.push(Found {
                connection: name,
                customers,
                former_customers,
                sub_resellers,
                allocations,
            });
        }
        Ok(found)
    }

    /// By reference, reason or the vendor's `RequestId`, or by an amount of either sign.
    async fn find_allocations(
        &self,
        connection_id: i64,
        search: &str,
        paging: Paging,
    ) -> Result<Page<Allocation>> {
        let size = read_typed_amount(search).ok().map(model::Amount::abs);
        let text = "LOWER(id || ' ' || COALESCE(request_id, '')) || ' ' || COALESCE(folded_reason, LOWER(reason))";
        allocations()
            .then(sql!(
                "WHERE connection_id = ? AND (ABS(amount) = ? OR 1 = 1",
                connection_id,
                size
            ))
            .then(with_every_word(search, text))
            .then(sql!(")"))
            .page(sql!("ORDER BY ordinal DESC"), paging, &self.db)
            .await
    }
}

/// Conditions to follow another, which hold if the folded `text` has every word of `search`.
pub(crate) fn with_every_word(search: &str, text: &'static str) -> Sql {
    words(search).into_iter().fold(sql!(""), |all, word| {
        let word = word.replace('!', "!!").replace('%', "!%").replace('_', "!_");
        all.then(sql!("AND")).then(sql!(text)).then(sql!("LIKE ? ESCAPE '!'", format!("%{word}%")))
    })
}

/// The same rule, for a list that is not in the database.
pub fn has_every_word(search: &str, text: &str) -> bool {
    Search::of(search).is_in(&fold(text))
}

/// A search, made ready for many texts.
pub(crate) struct Search(Vec<Finder<'static>>);

impl Search {
    pub(crate) fn of(search: &str) -> Self {
        Self(words(search).iter().map(|word| Finder::new(word).into_owned()).collect())
    }

    pub(crate) fn is_in(&self, folded_text: &str) -> bool {
        self.0.iter().all(|word| word.find(folded_text.as_bytes()).is_some())
    }
}

fn words(search: &str) -> Vec<String> {
    let search: String = fold(search).chars().take(MAX_CHARS).collect();
    search.split_whitespace().take(MAX_WORDS).map(str::to_owned).collect()
}
