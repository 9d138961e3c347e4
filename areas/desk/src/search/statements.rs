use access::prelude::*;
use billing::statements::{Heading, Kind, load_heading};
use platform::text::words;

use crate::Desk;

impl Desk {
    /// By number, with or without its letters and leading zeros. Each comes with the name of its
    /// connection.
    pub async fn find_statements(
        &self,
        actor: &Actor,
        search: &str,
    ) -> Result<Vec<(String, Heading)>> {
        actor.require(Permission::Read)?;
        let typed = words(search).concat().replace('-', "").to_uppercase();
        let digits = typed.trim_start_matches(char::is_alphabetic);
        let Ok(serial) = digits.parse() else { return Ok(Vec::new()) };
        let letters = typed.trim_end_matches(digits);
        let numbers = [Kind::Statement, Kind::CreditNote].map(|kind| kind.number(serial));
        let mut found = Vec::new();
        for number in numbers.iter().filter(|number| number.starts_with(letters)) {
            let place = sql!(
                "SELECT id, name FROM connections JOIN statements ON connection_id = id WHERE number = ? AND",
                number
            );
            let place = place.then(actor.reaching("connection_id")).optional(&self.db).await?;
            if let Some((connection_id, name)) = place {
                found.push((name, load_heading(connection_id, number, &self.db).await?));
            }
        }
        Ok(found)
    }
}
