//! The two levels of industry that a new account chooses from. The names are made up.

use crate::{
    json::{Json, fields},
    tencent::{
        action::{Context, Outcome},
        parameters::Parameters,
    },
};

const INDUSTRIES: [(&str, &[&str]); 6] = [
    ("Agriculture", &["Crops", "Forestry", "Fishing"]),
    ("Games", &["Mobile games", "PC and console games", "Game services"]),
    ("Retail", &["Online shops", "Chain stores"]),
    ("Finance", &["Banking", "Insurance", "Payments"]),
    ("Media", &["Live streaming", "Publishing", "Music and audio"]),
    ("Technology", &["Business software", "IT services", "Devices", "Artificial intelligence"]),
];

pub fn is_pair(parent_id: &str, child_id: &str) -> bool {
    tree()
        .any(|(id, _, names)| id == parent_id && children(&id, names).any(|(id, _)| id == child_id))
}

pub fn get_trade_config_list(_: &mut Context<'_>, _: &Parameters<'_>) -> Outcome {
    let rows = tree().map(|(parent_id, name, names)| {
        let children = children(&parent_id, names)
            .map(|(id, name)| fields! { "Id": id, "Name": name, "TradeInfo": parent_id.clone() });
        fields! { "Id": parent_id.clone(), "Name": name, "Children": Json::objects(children) }
    });
    Ok(fields! { "TradeList": Json::objects(rows) })
}

fn tree() -> impl Iterator<Item = (String, &'static str, &'static [&'static str])> {
    (1..).zip(INDUSTRIES).map(|(number, (name, names))| (format!("kghy_{number:02}"), name, names))
}

fn children(
    parent_id: &str,
    names: &'static [&'static str],
) -> impl Iterator<Item = (String, &'static str)> {
    (1..).zip(names).map(move |(number, name)| (format!("{parent_id}{number:02}"), *name))
}
