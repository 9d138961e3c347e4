//! What is issued is frozen, so it must be known beforehand that its PDF can be made.

use platform::Result;

use super::{Content, LineKind};
use crate::BillingDesk;

/// Stands for the headings of an invoice in Chinese.
const CHINESE_HEADING: &str = "发票";

impl BillingDesk {
    /// For each text, the name of a script in it that no font has.
    pub(crate) async fn missing_scripts(
        &self,
        texts: Vec<String>,
    ) -> Result<Vec<Option<&'static str>>> {
        let fonts = self.fonts.clone();
        let missing = tokio::task::spawn_blocking(move || fonts.missing_scripts(&texts)).await;
        Ok(missing.map_err(anyhow::Error::from)?.map_err(anyhow::Error::from)?)
    }
}

impl Content {
    /// All of the PDF's text that people or the vendor have written.
    pub(crate) fn free_text(&self) -> String {
        let (issuer, to) = (&self.issuer, &self.recipient);
        let (head, headings) =
            (&issuer.letterhead, if to.language == "zh-CN" { CHINESE_HEADING } else { "" });
        let parties = [
            &issuer.name,
            &head.address,
            &head.tax_id,
            &head.how_to_pay,
            &to.legal_name,
            &to.address,
            &to.tax_id,
            &to.po_number,
        ];
        let accounts = self.accounts.iter().flat_map(|account| [&account.name, &account.id]);
        let taxes = self.figures.taxes.iter().flat_map(|tax| [&tax.code.label, &tax.code.note]);
        let lines = self.figures.lines.iter().filter_map(|line| match &line.kind {
            LineKind::Item(item) | LineKind::LateItem { item, .. } => Some(&item.description),
            LineKind::Service(service) => Some(&service.description),
            kind => kind.usage().map(|priced| &priced.usage.product),
        });
        Vec::from_iter(
            parties
                .into_iter()
                .chain(accounts)
                .chain(taxes)
                .chain(lines)
                .map(String::as_str)
                .chain([headings]),
        )
        .join("\n")
    }
}
