//! Links to bill files.

use jiff::SignedDuration;
use model::Month;

use super::{CUSTOMER_ONLY, PARTNER_ONLY, lookup};
use crate::{
    files::{Content, File},
    json::fields,
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        parameters::Parameters,
    },
};

const FIRST_MONTH: (i16, i8) = (2022, 6);
const FIRST_MONTH_BY_RESOURCE: (i16, i8) = (2023, 11);
/// From the start of the next month until one o'clock on its fifth day.
const BILLED_AFTER: SignedDuration = SignedDuration::from_hours(4 * 24 + 1);

pub const ACTIONS: &[Action] = &[
    Action {
        name: "DescribeCustomerBillDownloadUrl",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["Month", "FileType", "CustomerUinType", "FileLanguage", "CustomerUin"],
        handler: customer_file,
    },
    Action {
        name: "DescribeRebateDownloadUrl",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["Month", "FileType"],
        handler: commission_file,
    },
    Action {
        name: "DescribeBillDownloadUrl",
        per_second: 20,
        roles: CUSTOMER_ONLY,
        parameters: &["Month", "FileType"],
        handler: own_file,
    },
];

fn customer_file(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let types = ["billResource", "billDetail", "billResourcePack", "billDetailPack"];
    let file_type = parameters.required_choice("FileType", &types)?;
    let is_by_resource = file_type.starts_with("billResource");
    let month =
        month_from(if is_by_resource { FIRST_MONTH_BY_RESOURCE } else { FIRST_MONTH }, parameters)?;
    parameters.choice("FileLanguage", &["zh_cn", "en"])?;
    let whose = ["Customer", "Reseller", "ResellerCustomer"];
    if parameters.required_choice("CustomerUinType", &whose)? != "Customer" {
        return Err(Refusal::new(
            "UnauthorizedOperation.UinNoAuth",
            "This partner has no resellers.",
        ));
    }
    let customer = if !file_type.ends_with("Pack") {
        Some(lookup::customer(context.books, parameters.required("CustomerUin")?)?.uin)
    } else if parameters.optional::<i64>("CustomerUin")?.is_some() {
        return Err(Refusal::invalid_value("A pack takes no CustomerUin."));
    } else if context.now < month.next().starts_at() + BILLED_AFTER {
        return Err(Refusal::invalid_month("A pack exists only once its month has been billed."));
    } else {
        None
    };
    offer(context, File { month, content: Content::Bill { customer, is_by_resource } })
}

fn commission_file(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    parameters.required_choice("FileType", &["CommissionDetail"])?;
    offer(context, File { month: parameters.month("Month")?, content: Content::Commission })
}

fn own_file(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let is_by_resource = parameters.required_choice("FileType", &["L2", "L3"])? == "L2";
    let content = Content::Bill { customer: Some(context.own_account()?.uin), is_by_resource };
    offer(context, File { month: month_from(FIRST_MONTH, parameters)?, content })
}

fn month_from(first: (i16, i8), parameters: &Parameters<'_>) -> Result<Month, Refusal> {
    Some(parameters.month("Month")?)
        .filter(|month| (month.year(), month.number()) >= first)
        .ok_or_else(|| Refusal::invalid_month("There is no such file for so early a month."))
}

fn offer(context: &mut Context<'_>, file: File) -> Outcome {
    let name = context.files.ask(file, context.quirks.seconds_to_make_a_file, context.now);
    let url = name.map(|name| {
        let own = || format!("http://{}/files/{name}", context.host);
        context.quirks.download_url.clone().unwrap_or_else(own)
    });
    Ok(fields! { "Ready": i64::from(url.is_some()), "DownloadUrl": url.unwrap_or_default() })
}
