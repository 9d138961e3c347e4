//! Kingsoft Cloud: tags in the service `tagv2`, and quotas in `quota`.

mod applications;
mod client;
mod error;
mod quotas;
mod resources;
mod sign;
mod tags;

use client::{Body, Client, Service};

use crate::Access;

const TAGS: Service = Service { name: "tagv2", version: "2020-09-01", region: "cn-beijing-6" };
const QUOTAS: Service = Service { name: "quota", version: "2021-05-19", region: "cn-shanghai-3" };

/// A Kingsoft account's calls.
#[derive(Clone)]
pub struct Kingsoft(Access);

impl Kingsoft {
    pub fn new(access: Access) -> Self {
        Self(access)
    }

    fn client(&self, service: Service, body: Body) -> Client<'_> {
        Client { access: &self.0, service, body }
    }
}
