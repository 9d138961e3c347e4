use tables::Value;

use super::details::{DETAILS, cell_of};
use crate::{
    companies::{Company, TypedCompany},
    moving_in::{Field, export::Record},
};

/// An account is listed under the company that has it last. A company without any gets a row too.
pub(in crate::moving_in) fn records(companies: &[&Company]) -> Vec<Record> {
    let mut records = Vec::new();
    for company in companies {
        let (details, before) = (details_of(company), records.len());
        for owned in company.accounts.iter().filter(|one| one.is_lasting()) {
            let mut record = details.clone();
            record.insert(Field::Connection, owned.account.connection.clone().into());
            record.insert(Field::Account, owned.account.id.clone().into());
            records.push(record);
        }
        if records.len() == before {
            records.push(details);
        }
    }
    records
}

fn details_of(company: &Company) -> Record {
    let (typed, untouched) = (TypedCompany::from(company), TypedCompany::default());
    let mut record = Record::from([(Field::Company, company.name.clone().into())]);
    for (field, _) in DETAILS {
        let cell = cell_of(field, &typed);
        // What nobody has chosen would contradict the rows that this one is grouped with.
        let is_automatic = company.is_named_after_account
            && (field == Field::LegalName || cell == cell_of(field, &untouched));
        if !cell.is_empty() && !is_automatic {
            record.insert(field, cell.into());
        }
    }
    record.insert(Field::CreditLimit, Value::from(company.details.credit_limit));
    record
}
