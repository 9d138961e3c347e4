//! Which products a discount policy covers. The vendor lists no policies, and gives no rates.

use access::prelude::*;
use cloud::Priority;
pub use cloud::tencent::partner::{Coded, Covered};
use platform::text::has_every_word;

use crate::UsageDesk;

const MAX_CODE_CHARS: usize = 100;

impl UsageDesk {
    /// Live. Every word of `search` must occur in a row's names or codes.
    pub async fn covered_by_policy(
        &self,
        actor: &Actor,
        connection: &str,
        code: &str,
        search: &str,
    ) -> Result<Vec<Covered>> {
        let id = self.connections.connection(actor, connection).await?.id;
        let code = input::required_line(code, MAX_CODE_CHARS)
            .map_err(|problem| Error::invalid("code", problem))?;
        let mut covered =
            self.connections.partner(id, Priority::Person).await?.covered_by(&code).await?;
        covered.retain(|row| {
            let words =
                row.levels.iter().flatten().map(|one| format!("{} {} ", one.code, one.name));
            has_every_word(search, &words.collect::<String>())
        });
        Ok(covered)
    }
}
