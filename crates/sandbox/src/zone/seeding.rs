//! The tenant that every sandbox starts with, whatever its seed. All of it is fictional.

use jiff::{SignedDuration, Timestamp};

use super::{
    ADMINISTRATOR, Application, DIRECTORY_POLICIES, PEOPLE, PROJECT_POLICIES, Placement, Product,
    ProductPath, REGIONS, Resource, Stamp, Zone,
    quotas::{APPROVED, REJECTED},
};

const MACHINES: &str = "p_cvm###";
const CORES: &str = "p_cvm#sp_cvm_s5#v_cvm_cpu#";

/// Name and parent. Ids count from `org-1`.
const DIRECTORIES: &[(&str, Option<&str>)] = &[
    ("Retail", None),
    ("Online", Some("org-1")),
    ("Asia", Some("org-2")),
    ("Singapore", Some("org-3")),
    ("Finance", None),
    ("Archive", None),
];

/// Name, description and directory. Ids count from `pr-1`.
const PROJECTS: &[(&str, &str, Option<&str>)] = &[
    ("Storefront", "The online shop", Some("org-2")),
    ("Analytics", "Reports and their pipelines", Some("org-1")),
    ("Payments", "Card processing", Some("org-5")),
    ("Prototypes", "Short experiments", None),
    ("Spare", "", None),
];

/// Project, product, region and ids.
const RESOURCES: &[(Option<&str>, &str, i64, &[&str])] = &[
    (Some("pr-1"), "p_cvm", 1, &["ins-web01", "ins-web02", "ins-web03"]),
    (Some("pr-1"), "p_cvm", 1, &["ins-web04", "ins-web05", "ins-web06"]),
    (Some("pr-1"), "p_cvm", 2, &["ins-web07", "ins-web08", "ins-web09"]),
    (Some("pr-1"), "p_clb", 1, &["lb-front01"]),
    (Some("pr-2"), "p_cvm", 3, &["ins-etl01", "ins-etl02"]),
    (Some("pr-2"), "p_redis", 3, &["crs-cache01"]),
    (Some("pr-3"), "p_cvm", 1, &["ins-pay01", "ins-pay02", "ins-pay03", "ins-pay04"]),
    (Some("pr-4"), "p_cvm", 1, &["ins-lab01", "ins-lab02"]),
    (None, "p_cvm", 1, &["ins-new01", "ins-new02"]),
];

/// Project, key, limit, and the use of one below the first level.
const QUOTAS: &[(&str, &str, i64, Option<i64>)] = &[
    ("pr-1", MACHINES, 10, None),
    ("pr-1", CORES, 64, Some(36)),
    ("pr-1", "p_clb###", 5, None),
    ("pr-2", MACHINES, 20, None),
    ("pr-2", "p_cbs#sp_cbs_ssd#v_cbs_space#", 2000, Some(1700)),
    ("pr-3", MACHINES, 4, None),
];

/// Storefront's: key, limit then, limit asked for, status, and age in days.
const APPLICATIONS: &[(&str, i64, i64, i64, i64)] =
    &[(MACHINES, 6, 10, APPROVED, 60), (CORES, 64, 256, REJECTED, 20)];

/// Project or directory, person and policy.
const GRANTS: &[(&str, &str, &str)] = &[
    ("pr-1", "ops-lead", "ProjectAdmin"),
    ("pr-1", "web-deploy", "ResourceManager"),
    ("pr-1", "web-deploy", "ReadOnly"),
    ("pr-2", "data-team", "ResourceManager"),
    ("org-1", "ops-lead", "DirectoryAdmin"),
];

impl Zone {
    pub fn seeded(now: Timestamp) -> Self {
        let mut zone = Self::default();
        zone.populate(now).expect("the tables above name only things that exist");
        zone
    }

    fn populate(&mut self, now: Timestamp) -> Option<()> {
        let days_ago = |days: i64| Stamp {
            by: ADMINISTRATOR,
            at: now - SignedDuration::from_hours(24 * days),
        };
        let founded = days_ago(180);
        for &(name, parent_id) in DIRECTORIES {
            self.add_directory(name.into(), parent_id.map(Into::into), founded);
        }
        for &(name, description, directory_id) in PROJECTS {
            self.add_project(name.into(), description.into(), founded).placement =
                directory_id.map(|id| Placement { directory_id: id.into(), placed: founded });
        }
        for &(project_id, code, region_id, ids) in RESOURCES {
            let product = Product::first_level(code)?;
            let region = REGIONS.iter().find(|region| region.id == region_id)?;
            for &id in ids {
                let project_id = project_id.map(Into::into);
                self.resources.push(Resource { id: id.into(), product, region, project_id });
            }
        }
        for &(project_id, key, limit, stored_use) in QUOTAS {
            self.project_mut(project_id)?.set_limit(ProductPath::from_key(key)?, limit, founded.at);
            if let Some(used) = stored_use {
                self.set_stored_use(project_id, key, used)?;
            }
        }
        for &(key, limit_then, asked, status, age) in APPLICATIONS {
            let (project_id, path, filed) =
                ("pr-1".into(), ProductPath::from_key(key)?, days_ago(age));
            self.applications.push(Application {
                project_id,
                path,
                limit_then,
                asked,
                filed,
                status,
            });
        }
        GRANTS
            .iter()
            .try_for_each(|&(id, person, policy)| self.grant(id, person, policy, founded.at))
    }

    fn grant(&mut self, id: &str, person: &str, policy: &str, at: Timestamp) -> Option<()> {
        let uin = PEOPLE.iter().find(|one| one.name == person)?.uin;
        let policy =
            PROJECT_POLICIES.iter().chain(DIRECTORY_POLICIES).find(|one| one.name == policy)?;
        let members = match self.directories.iter_mut().find(|directory| directory.id == id) {
            Some(directory) => &mut directory.members,
            None => &mut self.projects.iter_mut().find(|project| project.id == id)?.members,
        };
        members.grant(uin, policy, at);
        Some(())
    }
}
