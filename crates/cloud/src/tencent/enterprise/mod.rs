//! An enterprise zone: its projects in the service `tpo`, and their directories in `org`.

mod applications;
mod directories;
mod members;
mod projects;
mod quota_import;
mod quotas;
mod resources;

use serde_json::{Value, json};

use super::client::{Client, Service};
use crate::{
    Access, Result,
    paging::{Cursor, Decoder, Pages},
    projects::Group,
    transport::Action,
};

pub(super) const TPO: Service = Service::in_zone("tpo", "2020-09-20");
pub(super) const ORG: Service = Service::in_zone("org", "2021-10-01");
/// The vendor states no cap. This is the size in its examples.
const PAGE_SIZE: u32 = 100;

/// The calls of an account in an enterprise zone.
#[derive(Clone)]
pub struct Enterprise {
    tpo: Client,
    org: Client,
}

impl Enterprise {
    pub fn new(access: Access) -> Self {
        Self {
            tpo: Client { access: access.clone(), service: TPO },
            org: Client { access, service: ORG },
        }
    }

    /// Where to send what both services can do, and the parameter that names the group there.
    fn for_group(&self, group: Group<'_>, twins: Twins) -> (&Client, Action, Value) {
        match group {
            Group::Project(id) => (&self.tpo, twins.project, json!({ "ProjectId": id })),
            Group::Directory(id) => (&self.org, twins.directory, json!({ "OrgId": id })),
        }
    }
}

/// The two actions that do the same for a project and for a directory.
#[derive(Clone, Copy)]
struct Twins {
    project: Action,
    directory: Action,
}

async fn all_pages<T>(
    client: &Client,
    action: Action,
    mut parameters: Value,
    list: &'static str,
    decode: Decoder<T>,
) -> Result<Vec<T>> {
    parameters["PageSize"] = PAGE_SIZE.into();
    Pages::new(client, action, parameters, Cursor::Number("PageNumber"), list, decode).all().await
}
