use model::{Page, Paging};

use super::{Customer, customer::customers_of};
use crate::{
    Desk, Result,
    access::Actor,
    db::{Sql, sql},
    input::fold,
};

const MAX_SEARCH_WORDS: usize = 12;
const MAX_SEARCH_CHARS: usize = 300;

#[derive(Debug, Clone, Default)]
pub struct CustomerQuery {
    /// Every word must occur in the name, UIN, email or remark.
    pub search: String,
    pub filter: CustomerFilter,
    pub sort: CustomerSort,
    pub descending: bool,
    pub paging: Paging,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum CustomerFilter {
    #[default]
    Current,
    /// Low on credit or in arrears.
    Attention,
    Low,
    InArrears,
    NoCredit,
    Former,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum CustomerSort {
    #[default]
    Name,
    Total,
    Available,
    Used,
    DaysLeft,
}

impl Desk {
    pub async fn customers(
        &self,
        actor: &Actor,
        connection: &str,
        query: &CustomerQuery,
    ) -> Result<Page<Customer>> {
        let connection = self.connection(actor, connection).await?;
        let search: String = fold(&query.search).chars().take(MAX_SEARCH_CHARS).collect();
        let words = search.split_whitespace().take(MAX_SEARCH_WORDS);
        let found = words
            .map(containing)
            .fold(customers_of(connection.id).then(query.filter.condition()), Sql::then);
        found.page(query.order(), query.paging, &self.db).await
    }
}

fn containing(word: &str) -> Sql {
    let pattern = format!("%{}%", word.replace('!', "!!").replace('%', "!%").replace('_', "!_"));
    sql!(
        "AND folded_name || ' ' || CAST(uin AS TEXT) || ' ' || folded_email || ' ' || folded_remark LIKE ? ESCAPE '!'",
        pattern,
    )
}

impl CustomerFilter {
    fn condition(self) -> Sql {
        match self {
            Self::Current => sql!("AND left_at IS NULL"),
            Self::Attention => sql!("AND standing IN ('low', 'in_arrears')"),
            Self::Low | Self::InArrears | Self::NoCredit | Self::Former => {
                sql!("AND standing = ?", self.to_string())
            }
        }
    }
}

impl CustomerQuery {
    fn order(&self) -> Sql {
        let key = match self.sort {
            CustomerSort::Name => "folded_name",
            CustomerSort::Total => "credit_total",
            CustomerSort::Available => "credit_available",
            // In ten-thousandths. Dividing the total first keeps the product from overflowing.
            CustomerSort::Used => {
                "CASE WHEN credit_total >= 10000 THEN -credit_available / (credit_total / 10000)
                      WHEN credit_available < 0 THEN 0 ELSE -10000 END"
            }
            // In hours, so that those who run out on the same day are in order too.
            CustomerSort::DaysLeft => {
                "CASE WHEN daily_spend > 0 THEN credit_available / (daily_spend / 24 + 1) END"
            }
        };
        let direction = if self.descending { "DESC" } else { "ASC" };
        sql!("ORDER BY").then(sql!(key)).then(sql!(direction)).then(sql!("NULLS LAST, uin"))
    }
}
