//! API 2.0, which some accounts still use for their projects and balance.

mod client;
mod error;
mod sign;

pub(super) use client::Client;
use client::Module;
use serde_json::json;

use super::{
    billing::{Balance, cents},
    public_projects::project,
};
use crate::{
    Receipt, Result, parameters::given, projects::Project, record::Unreadable, transport::Action,
};

const BALANCE: Action = Action::read("DescribeAccountBalance", 5);
const PROJECTS: Action = Action::read("DescribeProject", 5);
const ADD: Action = Action::write("AddProject", 5);
const UPDATE: Action = Action::write("UpdateProject", 5);
const STOP: Action = Action::write("StopProject", 5);
const START: Action = Action::write("StartProject", 5);

impl Client {
    pub(super) async fn balance(&self) -> Result<Balance> {
        self.call(Module::Trade, BALANCE, &json!({})).await?.decode(|reply| {
            let available = cents(reply, "balanceInfo")?;
            Ok(Balance {
                uin: None,
                available: available.ok_or_else(|| Unreadable::field("balanceInfo", "given"))?,
                credit_limit: None,
                credit_available: None,
                frozen: None,
                overdue: None,
            })
        })
    }

    pub(super) async fn projects(&self, with_disabled: bool) -> Result<Vec<Project>> {
        let parameters = json!({ "allList": u8::from(with_disabled) });
        self.call(Module::Account, PROJECTS, &parameters).await?.rows("data", project)
    }

    pub(super) async fn create_project(&self, name: &str, description: &str) -> Result<Receipt> {
        let parameters = given(json!({ "projectName": name, "projectDesc": description }));
        self.call(Module::Account, ADD, &parameters).await?.receipt_for_new("projectId")
    }

    pub(super) async fn edit_project(
        &self,
        id: &str,
        name: &str,
        description: &str,
    ) -> Result<Receipt> {
        let parameters = json!({ "projectId": id, "name": name, "info": description });
        Ok(self.call(Module::Tag, UPDATE, &parameters).await?.receipt())
    }

    pub(super) async fn set_disabled(&self, id: &str, is_disabled: bool) -> Result<Receipt> {
        let action = if is_disabled { STOP } else { START };
        Ok(self.call(Module::Tag, action, &json!({ "projectId": id })).await?.receipt())
    }
}
