//! What an invoice says besides its figures, and what a tax invoice may not lack.

use access::prelude::*;
use model::Exchange;
use platform::db::Setting;

use super::{Content, Figures, HomeFigures, Issuer, Obstacle, Period, Recipient, Title};
use crate::{
    business::{Business, Letterhead, TaxCode, TaxCodes},
    companies::{Company, NO_TAX_ID},
};

pub(crate) struct Formalities {
    business: Business,
    letterhead: Letterhead,
    pub(crate) codes: TaxCodes,
}

impl Formalities {
    pub(crate) async fn load(target: &mut Target<'_>) -> Result<Self> {
        Ok(Self {
            business: Business::load(&mut *target).await?,
            letterhead: Letterhead::load(&mut *target).await?,
            codes: TaxCodes::load(target).await?,
        })
    }

    pub(crate) fn issuer(&self, company: &Company) -> Issuer {
        let stand_in = company.accounts.first().map(|one| one.account.connection.clone());
        Issuer {
            name: self.business.name.clone().or(stand_in).unwrap_or_default(),
            is_unnamed: self.business.name.is_none(),
            letterhead: self.letterhead.clone(),
        }
    }

    /// Its own, or else the business's default, or else none.
    pub(crate) fn tax_code(&self, company: &Company) -> TaxCode {
        let code = company.tax_code.as_ref().or(self.business.default_tax_code.as_ref());
        code.and_then(|code| self.codes.find(code)).cloned().unwrap_or_default()
    }

    /// With no accounts and no prices. `rates` are those of its month.
    pub(crate) fn content(
        &self,
        company: &Company,
        supply: Period,
        figures: Figures,
        rates: &[Exchange],
    ) -> Result<Content> {
        let details = &company.details;
        let home = self.business.home_currency.filter(|&home| home != figures.total.currency);
        let rate = home.and_then(|home| Exchange::find(rates, figures.total.currency, home));
        let tax_id = Some(&details.tax_id).filter(|id| *id != NO_TAX_ID);
        Ok(Content {
            title: if self.business.tax_registered { Title::TaxInvoice } else { Title::Invoice },
            issuer: self.issuer(company),
            recipient: Recipient {
                legal_name: company.legal_name().to_owned(),
                address: details.address.clone(),
                tax_id: tax_id.cloned().unwrap_or_default(),
                language: details.language.clone(),
                terms: details.terms,
                po_number: details.po_number.clone(),
            },
            accounts: Vec::new(),
            supply,
            prices: Vec::new(),
            rates: Vec::new(),
            home: rate
                .map(|rate| HomeFigures::of(figures.subtotal, figures.tax, rate))
                .transpose()?,
            figures,
            credit_used: None,
            replaces: None,
            reason: None,
            carries: Vec::new(),
            extras: Vec::new(),
        })
    }

    /// What keeps it from being a tax invoice. Nothing, unless the business is registered for tax.
    pub(crate) fn lacks(&self, company: &Company, content: Option<&Content>) -> Vec<Obstacle> {
        let (business, head) = (&self.business, &self.letterhead);
        if !business.tax_registered {
            return Vec::new();
        }
        let is_whole = business.name.is_some()
            && business.home_currency.is_some()
            && !head.address.is_empty()
            && !head.tax_id.is_empty();
        let is_untaxed = match content {
            Some(content) => content.figures.taxes.iter().any(|tax| !tax.is_shown()),
            None => self.tax_code(company) == TaxCode::default(),
        };
        let unvalued = content.filter(|content| content.home.is_none());
        let pair =
            unvalued.map(|content| content.figures.total.currency).zip(business.home_currency);
        let rest = [
            is_untaxed.then_some(Obstacle::NoTaxCode),
            pair.filter(|(from, to)| from != to).map(|(from, to)| Obstacle::NoRate { from, to }),
        ];
        let ours = (!is_whole).then_some(Obstacle::BusinessIncomplete);
        ours.into_iter().chain(company.lacks()).chain(rest.into_iter().flatten()).collect()
    }
}
