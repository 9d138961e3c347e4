//! A company's details as cells spell them.

use access::prelude::*;

use crate::{
    BillingProblem,
    companies::TypedCompany,
    moving_in::{
        Field,
        sheet::{currency, one_of},
    },
};

/// A blank cell leaves a detail as it is, so that no file loses one by oversight. This takes it away.
pub(super) const CLEAR: &str = "-";
const END_OF_MONTH: &str = "EOM+";
/// How a cell says that a company is prepaid.
pub const YES: &str = "yes";
const NO: &str = "no";
const YES_OR_NO: [(&str, &str); 2] = [(YES, "yes|y|true|1|x|✓|✔|是"), (NO, "no|n|false|0|否")];
const LANGUAGES: [(&str, &str); 2] = [
    ("en", "en|en-US|en-GB|English|英文|英语"),
    ("zh-CN", "zh-CN|zh|zh-Hans|cn|Chinese|Simplified Chinese|中文|简体中文"),
];

/// Each with the field of the form that holds it.
pub(super) const DETAILS: [(Field, &str); 13] = [
    (Field::LegalName, TypedCompany::LEGAL_NAME),
    (Field::Address, TypedCompany::ADDRESS),
    (Field::TaxId, TypedCompany::TAX_ID),
    (Field::TaxCode, TypedCompany::TAX_CODE),
    (Field::Currency, TypedCompany::CURRENCY),
    (Field::DaysToPay, TypedCompany::PAYMENT_DAYS),
    (Field::Email, TypedCompany::EMAILS),
    (Field::Language, TypedCompany::LANGUAGE),
    (Field::PoNumber, TypedCompany::PO_NUMBER),
    (Field::PriceList, TypedCompany::PRICE_LIST),
    (Field::Owner, TypedCompany::OWNER),
    (Field::Prepaid, TypedCompany::PREPAID),
    (Field::CreditLimit, TypedCompany::CREDIT_LIMIT),
];

/// The column that a field of the form is read from.
pub(super) fn column_for(form_field: &str) -> Field {
    let found = DETAILS.into_iter().find(|(_, name)| *name == form_field);
    match found {
        Some((field, _)) => field,
        None if form_field == TypedCompany::MONTHS_TO_PAY => Field::DaysToPay,
        None => Field::Company,
    }
}

/// The one spelling of what a cell says, which is also the export's.
pub(super) fn normal_form(field: Field, text: &str) -> std::result::Result<String, Problem> {
    let word = |choices: &[(&str, &str)], problem: BillingProblem| {
        one_of(text, choices).map(str::to_owned).ok_or(problem.into())
    };
    match field {
        _ if ["-", "–", "—", "－"].contains(&text) => Ok(CLEAR.to_owned()),
        Field::Currency => currency(text).map(|currency| currency.to_string()),
        Field::DaysToPay => terms(text).ok_or(BillingProblem::NotTerms.into()),
        Field::Language => word(&LANGUAGES, BillingProblem::NotALanguage),
        Field::Prepaid => word(&YES_OR_NO, BillingProblem::NotYesOrNo),
        _ => Ok(text.to_owned()),
    }
}

fn terms(text: &str) -> Option<String> {
    let text =
        String::from_iter(input::narrow_digits(text).filter(|c| !c.is_whitespace())).to_uppercase();
    if let Some(months) = text.replace('＋', "+").strip_prefix(END_OF_MONTH) {
        return Some(format!("{END_OF_MONTH}{}", months.parse::<u16>().ok()?));
    }
    let days = text.strip_prefix("NET").unwrap_or(&text);
    let endings = ["DAYS", "DAY", "天", ".00", ",00", ".0", ",0"];
    let days = endings.into_iter().find_map(|ending| days.strip_suffix(ending)).unwrap_or(days);
    Some(days.parse::<u16>().ok()?.to_string())
}

pub(super) fn cell_of(field: Field, company: &TypedCompany) -> String {
    match field {
        Field::Prepaid => if company.prepaid { YES } else { NO }.to_owned(),
        Field::DaysToPay if !company.months_to_pay.is_empty() => {
            format!("{END_OF_MONTH}{}", company.months_to_pay)
        }
        _ => text_field(field, &mut company.clone()).map(std::mem::take).unwrap_or_default(),
    }
}

/// `cell` is in its [`normal_form`].
pub(super) fn set(field: Field, cell: &str, company: &mut TypedCompany) {
    if cell == tables::tidied(&cell_of(field, company)) {
        return;
    }
    let cell =
        if cell == CLEAR { cell_of(field, &TypedCompany::default()) } else { cell.to_owned() };
    if field == Field::DaysToPay {
        company.months_to_pay = cell.strip_prefix(END_OF_MONTH).unwrap_or_default().to_owned();
    }
    match text_field(field, company) {
        Some(text) => *text = cell,
        None => company.prepaid = cell == YES,
    }
}

fn text_field(field: Field, company: &mut TypedCompany) -> Option<&mut String> {
    Some(match field {
        Field::LegalName => &mut company.legal_name,
        Field::Address => &mut company.address,
        Field::TaxId => &mut company.tax_id,
        Field::TaxCode => &mut company.tax_code,
        Field::Currency => &mut company.currency,
        Field::DaysToPay => &mut company.payment_days,
        Field::Email => &mut company.emails,
        Field::Language => &mut company.language,
        Field::PoNumber => &mut company.po_number,
        Field::PriceList => &mut company.price_list,
        Field::Owner => &mut company.owner,
        Field::CreditLimit => &mut company.credit_limit,
        _ => return None,
    })
}
