//! Open items as they are stored, which is as rows of `invoices`.

use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, CompanyId, Rate};
use rust_decimal::Decimal;

use crate::{
    companies::seeing,
    moving_in::{Field, OpenItem, export::Record},
};

#[derive(FromRow)]
pub(super) struct Stored {
    pub(super) number: String,
    pub(super) company_id: CompanyId,
    company: String,
    issued_on: Date,
    due_on: Date,
    #[row(cash)]
    total: Cash,
    home_rate: Option<Rate>,
}

impl Stored {
    /// Those that the actor may see.
    pub(super) async fn all<'a>(actor: &Actor, target: impl Into<Target<'a>>) -> Result<Vec<Self>> {
        let all = sql!(
            "SELECT number, company_id, name AS company, issued_on, due_on, currency, total, home_rate
             FROM invoices JOIN companies ON companies.id = company_id WHERE kind = 'opening' AND"
        );
        all.then(seeing(actor, "company_id"))
            .then(sql!("ORDER BY sort_name, issued_on, serial"))
            .all(target)
            .await
    }

    pub(super) fn item(&self) -> OpenItem {
        OpenItem {
            date: self.issued_on,
            due: self.due_on,
            amount: self.total,
            rate: self.home_rate,
        }
    }

    /// Whether it has had a payment, or is a deposit that an invoice of ours may have been paid from.
    pub(super) async fn is_in_use(&self, tx: &mut Tx) -> Result<bool> {
        let drawn = sql!(
            "SELECT item.serial FROM invoices AS item JOIN invoices AS later USING (company_id, currency)
             WHERE item.number = ? AND item.total < 0 AND later.credit_used > 0 AND later.issued_at >= item.issued_at
                 AND NOT EXISTS (SELECT 1 FROM open_balances WHERE invoice = item.number AND balance = item.total)",
            self.number
        );
        let paid = sql!("SELECT ordinal FROM payments WHERE invoice = ?", self.number);
        Ok(paid.exists(&mut *tx).await? || drawn.exists(tx).await?)
    }
}

/// With the amounts that they were entered with, whatever has been paid since.
pub(in crate::moving_in) async fn records<'a>(
    actor: &Actor,
    target: impl Into<Target<'a>>,
) -> Result<Vec<Record>> {
    let record = |one: Stored| {
        Record::from([
            (Field::Company, one.company.into()),
            (Field::Number, one.number.into()),
            (Field::Date, one.issued_on.into()),
            (Field::Due, one.due_on.into()),
            (Field::Currency, one.total.currency.to_string().into()),
            (Field::Amount, one.total.into()),
            (Field::Rate, one.home_rate.map(unmistakable).into()),
        ])
    };
    Ok(Stored::all(actor, target).await?.into_iter().map(record).collect())
}

/// With three decimals, it could be read as thousands.
fn unmistakable(rate: Rate) -> Decimal {
    let mut number = Decimal::from(rate);
    if number.scale() == 3 {
        number.rescale(4);
    }
    number
}
