//! Many quotas at once: the vendor turns their names into codes, then adds or changes them.

use serde_json::{Value, json};

use super::{
    Enterprise,
    quotas::{level_parameters, read_levels},
};
use crate::{
    Keys, Receipt, Rejected, Result,
    parameters::given,
    quotas::{CheckedQuota, Levels},
    record::{Decoded, Record, Unreadable},
    transport::Action,
};

const CHECK: Action = Action::read("CheckProjectQuotas", 20);
const IMPORT: Action = Action::write("BatchAddProjectQuota", 20);

impl Enterprise {
    /// One answer for each that was asked, in the same order.
    pub async fn check_quotas(&self, project: &str, names: &[Levels]) -> Result<Vec<CheckedQuota>> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let set: Value = names.iter().map(|names| level_parameters("Name", names)).collect();
        let reply = self.tpo.call(CHECK, &json!({ "ProjectId": project, "QuotaSet": set })).await?;
        reply.decode(|fields| answers(&fields.list("QuotaSet")?, names, &self.tpo.access.keys))
    }

    /// Gives each quota the limit beside it, whether or not the project has it yet.
    pub async fn import_quotas(
        &self,
        project: &str,
        quotas: &[(CheckedQuota, i64)],
    ) -> Result<Receipt> {
        let entry = |(quota, limit): &(CheckedQuota, i64)| {
            let mut entry = level_parameters("Code", &quota.codes);
            entry["QuotaKey"] = quota.key.as_str().into();
            entry["QuotaValue"] = (*limit).into();
            given(entry)
        };
        let set: Value = quotas.iter().map(entry).collect();
        let parameters = json!({ "ProjectId": project, "QuotaSet": set });
        let reply = self.tpo.confirm(IMPORT, &parameters).await?;
        reply.receipt_for_batch(&["AddList", "UpdateList", "ErrorList"], |fields| {
            rejected(fields, quotas)
        })
    }
}

/// The vendor promises no order, and a limit must not land on another row's quota. So an answer
/// is found by its names, and by its place only if it echoes none of those that were asked.
fn answers(rows: &[Record], asked: &[Levels], keys: &Keys) -> Decoded<Vec<CheckedQuota>> {
    let mismatch = || Unreadable::field("QuotaSet", "one answer for each quota");
    if rows.len() != asked.len() {
        return Err(mismatch());
    }
    let echoes: Vec<Levels> = rows.iter().map(|row| read_levels(row, "Name")).collect();
    let answer = |(place, names): (usize, &Levels)| {
        let found = if echoes[place] == *names {
            Some(place)
        } else {
            let by_name = echoes.iter().position(|echo| echo == names);
            by_name.or_else(|| (!asked.contains(&echoes[place])).then_some(place))
        };
        Ok(checked(&rows[found.ok_or_else(mismatch)?], names, keys))
    };
    asked.iter().enumerate().map(answer).collect()
}

fn checked(row: &Record, names: &Levels, keys: &Keys) -> CheckedQuota {
    CheckedQuota {
        names: names.clone(),
        codes: read_levels(row, "Code"),
        key: row.text("QuotaKey"),
        exists: row.flag("Exists") == Some(true),
        limit: row.integer("QuotaValue"),
        used: row.integer("QuotaUsed"),
        error: (row.flag("Success") != Some(true)).then(|| keys.quote(&row.text("Error"))),
    }
}

fn rejected(reply: &Record, quotas: &[(CheckedQuota, i64)]) -> Decoded<Vec<Rejected>> {
    let (mut done, mut failed) = (Vec::new(), reply.list("ErrorList")?);
    for (list, success) in [("AddList", "AddSuccess"), ("UpdateList", "UpdateSuccess")] {
        let verdict = if reply.flag(success) == Some(false) { &mut failed } else { &mut done };
        verdict.extend(reply.list(list)?);
    }
    let is_among = |rows: &[Record], quota: &CheckedQuota| {
        rows.iter().any(|row| match row.text("QuotaKey") {
            key if key.is_empty() || quota.key.is_empty() => {
                read_levels(row, "Code") == quota.codes
            }
            key => key == quota.key,
        })
    };
    let rejected = quotas.iter().filter_map(|(quota, _)| {
        Rejected::unless_done(&quota.key, is_among(&done, quota), is_among(&failed, quota))
    });
    Ok(rejected.collect())
}
