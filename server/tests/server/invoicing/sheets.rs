use calamine::Data;
use rust_decimal::Decimal;

use super::Books;
use crate::harness::Sheet;

/// The sum of a column, over the rows that are kept.
pub fn amounts(sheet: &Sheet, column: &str, keeps: impl Fn(&[Data]) -> bool) -> Decimal {
    let cells = sheet.texts(column).into_iter().zip(&sheet.rows);
    cells.filter(|(cell, row)| !cell.is_empty() && keeps(row)).map(|(cell, _)| exact(&cell)).sum()
}

fn exact(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// Each row as some of its cells, without the empty ones.
pub fn rows(sheet: &Sheet, columns: &[&str]) -> Vec<String> {
    let columns = Vec::from_iter(columns.iter().map(|column| sheet.texts(column)));
    let row = |index: usize| {
        let cells = columns.iter().map(|cells| cells[index].as_str());
        Vec::from_iter(cells.filter(|cell| !cell.is_empty())).join(" | ")
    };
    (0..sheet.rows.len()).map(row).collect()
}

impl Books {
    /// The workbook and the FOCUS file, which are checked against the invoice's total.
    pub async fn usage_files(&self, number: &str) -> [Sheet; 2] {
        let invoice = self.api.get(&format!("invoices/{number}")).await.1;
        let [total, currency] = ["total", "currency"].map(|field| invoice[field].as_str().unwrap());
        let workbook = Sheet::read(&self.file(number, "usage").await);
        let focus = Sheet::read(&self.file(number, "focus").await);
        for column in ["Amount", "Total"].map(|label| format!("{label} ({currency})")) {
            assert_eq!(amounts(&workbook, &column, |_| true), exact(total), "{workbook:?}");
            assert!(
                workbook
                    .texts(&column)
                    .iter()
                    .all(|cell| cell.is_empty() || exact(cell).scale() <= 2)
            );
        }
        assert_eq!(amounts(&focus, "BilledCost", |_| true), exact(total), "{focus:?}");
        for column in
            ["ListCost", "ContractedCost", "EffectiveCost", "PricingCurrencyEffectiveCost"]
        {
            assert_eq!(focus.texts(column), focus.texts("BilledCost"));
        }
        assert_eq!(focus.texts("ListUnitPrice"), focus.texts("ContractedUnitPrice"));
        let whose = rows(
            &focus,
            &["InvoiceId", "BillingCurrency", "InvoiceIssuerName", "BillingAccountName"],
        );
        assert!(whose.iter().all(|row| *row == format!("{number} | {currency} | Fictional Partners | Acme Ltd")));
        [workbook, focus]
    }
}
