//! The account that every sandbox starts with, whatever its seed. All of it is fictional.

use jiff::{SignedDuration, Timestamp};

use super::{
    Quota, Quotas, Region, Resource, Status, Tagging,
    catalogue::{BALANCERS, BEIJING, IMAGES, INSTANCES, MEMBERS, QUOTAS, SHANGHAI},
    quotas::Allowance,
};

const ACCOUNT_AGE_DAYS: i64 = 180;

type KeyAndValue = (&'static str, &'static str);

const PRODUCTION: KeyAndValue = ("env", "production");
const STAGING: KeyAndValue = ("env", "staging");
const WEB: KeyAndValue = ("team", "web");
const DATA: KeyAndValue = ("team", "data");
const COST_CENTRE: KeyAndValue = ("cost-centre", "1001");
/// Ids count from 1.
const TAGS: &[KeyAndValue] = &[PRODUCTION, STAGING, WEB, DATA, COST_CENTRE, ("unused", "yes")];

/// Type, id, project, region and tags.
const RESOURCES: &[(&str, &str, i64, &Region, &[KeyAndValue])] = &[
    ("kec", "kec-web-1", 0, BEIJING, &[PRODUCTION, WEB, COST_CENTRE]),
    ("kec", "kec-web-2", 0, BEIJING, &[PRODUCTION, WEB]),
    ("kec", "kec-etl-1", 0, SHANGHAI, &[STAGING, DATA]),
    ("kec", "kec-new-1", 0, BEIJING, &[]),
    ("kec", "kec-lab-1", 7, BEIJING, &[]),
    ("eip", "eip-front-1", 0, BEIJING, &[PRODUCTION]),
];

/// In the order of the regions. What is left out is 0.
const USE: &[(&Quota, &[i64])] =
    &[(INSTANCES, &[46, 12]), (IMAGES, &[4, 1]), (BALANCERS, &[2, 17]), (MEMBERS, &[6])];

impl Tagging {
    pub fn seeded(now: Timestamp) -> Self {
        let mut tagging = Self::default();
        for &(key, value) in TAGS {
            let tag = tagging.add_tag(key, value, days_before(now, ACCOUNT_AGE_DAYS));
            tag.is_for_bills = (key, value) == COST_CENTRE;
        }
        for &(kind, id, project_id, region, tags) in RESOURCES {
            let held = tags.iter().filter_map(|(key, value)| tagging.tag(key, value));
            let tag_ids = held.map(|tag| tag.id).collect();
            tagging.resources.push(Resource { id, kind, project_id, region, tag_ids });
        }
        tagging
    }
}

impl Quotas {
    pub fn seeded(now: Timestamp) -> Self {
        let created_at = days_before(now, ACCOUNT_AGE_DAYS);
        let allowances = QUOTAS.iter().flat_map(|quota| default_allowances(quota, created_at));
        let mut quotas = Self { allowances: allowances.collect(), applications: Vec::new() };
        let ago = |days| days_before(now, days);
        quotas.file(MEMBERS, None, 20, "Two subsidiaries are joining".into(), ago(90));
        quotas.decide_applications(true, ago(89));
        quotas.file(INSTANCES, Some(BEIJING), 200, "A load test".into(), ago(40));
        quotas.decide_applications(false, ago(39));
        quotas.file(BALANCERS, Some(SHANGHAI), 40, "One for each shop".into(), ago(15)).status =
            Status::Cancelled;
        quotas
    }
}

fn default_allowances(
    quota: &'static Quota,
    created_at: Timestamp,
) -> impl Iterator<Item = Allowance> {
    let used = USE.iter().filter(move |(of, _)| of.id == quota.id).flat_map(|(_, used)| *used);
    let places = quota.product.places().into_iter().zip(used.copied().chain(std::iter::repeat(0)));
    places.map(move |(region, used)| Allowance {
        quota,
        region,
        limit: quota.default_limit,
        used,
        created_at,
    })
}

fn days_before(now: Timestamp, days: i64) -> Timestamp {
    now - SignedDuration::from_hours(24 * days)
}
