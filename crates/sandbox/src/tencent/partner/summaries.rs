//! A customer's bill in sums, for their partner.

use jiff::civil::{Date, date};
use model::Month;

use super::{PARTNER_ONLY, lookup};
use crate::{
    BillLine,
    bills::sums::{Facet, Sum, divide, eight_places},
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        parameters::Parameters,
    },
};

const FIRST_DAY: Date = date(2025, 6, 1);
const OF_A_MONTH: &[&str] = &["BillMonth", "CustomerUin"];

pub const ACTIONS: &[Action] = &[
    Action {
        name: "DescribeBillSummaryByProduct",
        per_second: 1,
        roles: PARTNER_ONLY,
        parameters: OF_A_MONTH,
        handler: by_product,
    },
    Action {
        name: "DescribeBillSummaryByRegion",
        per_second: 1,
        roles: PARTNER_ONLY,
        parameters: OF_A_MONTH,
        handler: by_region,
    },
    Action {
        name: "DescribeBillSummaryByPayMode",
        per_second: 1,
        roles: PARTNER_ONLY,
        parameters: OF_A_MONTH,
        handler: by_pay_mode,
    },
    Action {
        name: "DescribeCustomerBillDetailByDay",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &["CustomerUin", "Date"],
        handler: by_day,
    },
];

fn lines<'a>(
    context: &Context<'a>,
    parameters: &Parameters<'_>,
    month: Month,
) -> Result<impl Iterator<Item = BillLine> + use<'a>, Refusal> {
    let uin = lookup::customer(context.books, parameters.required("CustomerUin")?)?.uin;
    Ok(context.bills.of(uin, month).into_lines())
}

fn by_product(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let lines = lines(context, parameters, parameters.month("BillMonth")?)?;
    let rows = divide(lines, Facet::Product, |_| ()).into_iter().map(|(group, all)| {
        all.sum.after(fields! { "BusinessCode": group.code, "BusinessCodeName": group.name })
    });
    Ok(fields! { "SummaryOverview": Json::objects(rows) })
}

fn by_region(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let lines = lines(context, parameters, parameters.month("BillMonth")?)?;
    let rows = divide(lines, Facet::Region, |_| ()).into_iter().map(|(group, all)| {
        all.sum.after(fields! { "RegionId": group.code, "RegionName": group.name })
    });
    Ok(fields! { "SummaryOverview": Json::objects(rows) })
}

fn by_pay_mode(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let lines = lines(context, parameters, parameters.month("BillMonth")?)?;
    let groups = divide(lines, Facet::PayMode, |line| Facet::TransactionType.of(line));
    let rows = groups.into_iter().map(|(group, all)| {
        let detail = all.parts.into_iter().map(|(part, sum)| {
            sum.after(fields! { "ActionType": part.code, "ActionTypeName": part.name })
        });
        all.sum.after(fields! {
            "PayMode": group.code,
            "PayModeName": group.name,
            "Detail": Json::objects(detail),
        })
    });
    Ok(fields! { "SummaryOverview": Json::objects(rows) })
}

fn by_day(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let text: String = parameters.required("Date")?;
    let day = text.parse().ok().filter(|day: &Date| day.to_string() == text && *day >= FIRST_DAY);
    let month =
        day.and_then(|day| day.strftime("%Y-%m").to_string().parse().ok()).ok_or_else(|| {
            Refusal::invalid_value(format!("Date is written YYYY-MM-DD, from {FIRST_DAY} on."))
        })?;
    let lines = lines(context, parameters, month)?;
    let sum = Sum::of(lines.filter(|line| line.field("TransactionTime").starts_with(&text)));
    Ok(fields! { "TotalCost": eight_places(sum.total) })
}
