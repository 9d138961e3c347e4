use access::prelude::*;
use model::{Page, Paging};
use platform::text::with_every_word;

use crate::{Customer, CustomerDesk, Directory, customer::customers_of, directory::SEARCHED_TEXT};

#[derive(Debug, Clone, Default)]
pub struct CustomerQuery {
    /// Every word must occur in the name, legal name, UIN, email or remark.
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
    Suspended,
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

impl CustomerDesk {
    pub async fn customers(
        &self,
        actor: &Actor,
        connection: &str,
        query: &CustomerQuery,
    ) -> Result<Page<Customer>> {
        let connection = self.connections.connection(actor, connection).await?;
        let CustomerQuery { search, filter, sort, descending, paging } = query;
        if !search.trim().is_empty() && (*filter, *sort, *descending) == Default::default() {
            return Directory::of(connection.id, &self.db).await?.current(search, *paging).await;
        }
        let found = customers_of(connection.id).then(filter.condition());
        found
            .then(with_every_word(search, SEARCHED_TEXT))
            .page(query.order(), *paging, &self.db)
            .await
    }
}

impl CustomerFilter {
    fn condition(self) -> Sql {
        match self {
            Self::Current => sql!("AND left_at IS NULL"),
            // A debt stays one when its debtor is suspended.
            Self::Attention => {
                sql!("AND left_at IS NULL AND (standing = 'low' OR credit_available < 0)")
            }
            Self::InArrears => sql!("AND left_at IS NULL AND credit_available < 0"),
            Self::Low | Self::NoCredit | Self::Suspended | Self::Former => {
                sql!("AND standing = ?", self.to_string())
            }
        }
    }
}

impl CustomerQuery {
    fn order(&self) -> Sql {
        let key = match self.sort {
            CustomerSort::Name => "sort_name",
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
