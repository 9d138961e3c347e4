//! A customer's bill, line by line.

use model::Month;

use super::lookup;
use crate::{
    bills::{Bill, terms},
    json::{Json, fields},
    tencent::{
        action::{Context, Outcome, Refusal},
        paging::Paging,
        parameters::Parameters,
    },
};

const MAX_PAGE_SIZE: i64 = 200;

pub fn describe_customer_bill_detail(
    context: &mut Context<'_>,
    parameters: &Parameters<'_>,
) -> Outcome {
    let uin = parameters.required("CustomerUin")?;
    let month: Month = parameters.required::<String>("Month")?.parse().map_err(|_| {
        Refusal::new("InvalidParameterValue.InvalidMonth", "Month is written YYYY-MM.")
    })?;
    let paging = Paging::required(parameters, context.quirks)?;
    if parameters.required::<i64>("PageSize")? > MAX_PAGE_SIZE {
        return Err(Refusal::invalid_value(format!("PageSize is at most {MAX_PAGE_SIZE}.")));
    }
    let filter = Filter {
        billing_mode: label(parameters, "PayMode", terms::BILLING_MODES)?,
        transaction_type: label(parameters, "ActionType", terms::TRANSACTION_TYPES)?,
    };
    // The API cannot confirm a bill, so a month counts as paid once it has closed.
    let excluded = if month.is_open(context.now) { "1" } else { "2" };
    let is_excluded = parameters.choice("IsConfirmed", &["0", "1", "2"])? == Some(excluded);

    let bill = context.bills.of(lookup::customer(context.books, uin)?.uin, month);
    let all = 0..if is_excluded { 0 } else { bill.len() };
    let (count, page): (usize, Vec<usize>) = if filter.keeps_everything() {
        (all.len(), paging.cut(all).collect())
    } else {
        let kept = all.filter(|&index| filter.keeps(&bill, index));
        (kept.clone().count(), paging.cut(kept).collect())
    };
    Ok(fields! {
        "Total": paging.reported_total(count),
        "DetailSet": Json::objects(page.into_iter().map(|index| bill.line(index).into_fields())),
    })
}

struct Filter {
    billing_mode: Option<&'static str>,
    transaction_type: Option<&'static str>,
}

impl Filter {
    fn keeps_everything(&self) -> bool {
        self.billing_mode.is_none() && self.transaction_type.is_none()
    }

    fn keeps(&self, bill: &Bill<'_>, index: usize) -> bool {
        let (billing_mode, transaction_type) = bill.mode_and_type(index);
        self.billing_mode.is_none_or(|wanted| wanted == billing_mode)
            && self.transaction_type.is_none_or(|wanted| wanted == transaction_type)
    }
}

/// Requests filter by code, but lines carry labels.
fn label(
    parameters: &Parameters<'_>,
    name: &str,
    terms: &[(&'static str, &'static str)],
) -> Result<Option<&'static str>, Refusal> {
    let codes: Vec<&str> = terms.iter().map(|(code, _)| *code).collect();
    let chosen = parameters.choice(name, &codes)?;
    Ok(terms.iter().find(|(code, _)| Some(*code) == chosen).map(|(_, label)| *label))
}
