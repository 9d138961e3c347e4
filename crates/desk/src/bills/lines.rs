use model::{Month, Page, Paging, Uin};

use super::BillLine;
use crate::{
    Desk, Result,
    access::Actor,
    db::{FromRow, Row, sql},
};

impl Desk {
    /// In the vendor's order.
    pub async fn bill_lines(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
        paging: Paging,
    ) -> Result<Page<BillLine>> {
        let bill = self
            .customer(actor, connection, uin)
            .await?
            .row()
            .only()
            .then(sql!("AND month = ?", month));
        let total = sql!("SELECT line_count FROM customer_bills")
            .then(bill.clone())
            .optional(&self.db)
            .await?;
        let items = sql!("SELECT bill_lines.* FROM customer_bills JOIN bill_lines USING (copy_id)")
            .then(bill)
            .then(sql!(
                "AND ordinal >= ? ORDER BY ordinal LIMIT ?",
                paging.offset(),
                paging.limit()
            ));
        Ok(Page { items: items.all(&self.db).await?, total: total.unwrap_or(0), paging })
    }

    pub(super) async fn insert_lines(
        &self,
        copy_id: i64,
        first_ordinal: usize,
        lines: &[BillLine],
    ) -> Result<()> {
        let insert = sql!(
            "INSERT INTO bill_lines (copy_id, ordinal, settled_at, product, region, project, pay_mode,
                 transaction_type, instance_id, currency, list_price, voucher, total, other_fields) VALUES"
        )
        .then_list((first_ordinal..).zip(lines).map(|(ordinal, line)| {
            sql!(
                "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                copy_id,
                ordinal,
                line.settled_at,
                line.product,
                line.region,
                line.project,
                line.pay_mode,
                line.transaction_type,
                line.instance_id,
                line.currency,
                line.list_price,
                line.voucher,
                line.total,
                line.other_fields,
            )
        }));
        insert.run(&self.db).await.map(drop)
    }
}

impl FromRow for BillLine {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            settled_at: row.get("settled_at")?,
            product: row.get("product")?,
            region: row.get("region")?,
            project: row.get("project")?,
            pay_mode: row.get("pay_mode")?,
            transaction_type: row.get("transaction_type")?,
            instance_id: row.get("instance_id")?,
            currency: row.get("currency")?,
            list_price: row.get("list_price")?,
            voucher: row.get("voucher")?,
            total: row.get("total")?,
            other_fields: row.get("other_fields")?,
        })
    }
}
