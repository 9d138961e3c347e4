//! The product tree, one level at a time.

use crate::{
    json::{Json, fields},
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        enterprise::input,
        parameters::Parameters,
    },
    zone::{LEVELS, PRODUCTS, Product, ProductPath},
};

pub const CODES: [&str; LEVELS] =
    ["ProductCode", "SubProductCode", "BillingItemCode", "SubBillingItemCode"];

pub const ACTIONS: &[Action] = &[Action::open(
    "DescribeProductTree",
    &[CODES[0], CODES[1], CODES[2], CODES[3], "AccessTypes", "Status"],
    describe_tree,
)];

/// One string for each level, of which only the first is required.
pub fn levels(parameters: &Parameters<'_>, names: [&str; LEVELS]) -> Result<Vec<String>, Refusal> {
    parameters.required::<String>(names[0])?;
    names.iter().map(|name| parameters.text(name)).collect()
}

/// Every quota and product here is in force, so `Status` hides nothing.
pub fn check_status(parameters: &Parameters<'_>) -> Result<(), Refusal> {
    parameters.choice("Status", &["0", "1"]).map(drop)
}

/// Each level lists the children of what is chosen above it, and is empty until something is.
fn describe_tree(_: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    check_status(parameters)?;
    let sources: Vec<String> = parameters.optional("AccessTypes")?.unwrap_or_default();
    if sources.iter().any(|source| source != "billing" && source != "local") {
        return Err(input::invalid("AccessTypes holds billing or local."));
    }
    let codes: Vec<String> =
        CODES.iter().map(|name| parameters.text(name)).collect::<Result<_, _>>()?;
    let below = |depth: usize| {
        let chosen = ProductPath::from_codes(&codes[..depth]).filter(|path| path.depth() == depth);
        listing(chosen.map_or(&[], |path| path.end().children))
    };
    Ok(fields! {
        "ProductSet": listing(PRODUCTS),
        "SubProductSet": below(1),
        "BillingItemSet": below(2),
        "SubBillingItemSet": below(3),
    })
}

fn listing(products: &[Product]) -> Json {
    Json::objects(products.iter().map(|product| {
        fields! { "ProductCode": product.code, "ProductName": product.name, "Unit": product.unit }
    }))
}
