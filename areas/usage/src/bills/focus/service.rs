//! Sorts the vendor's products into the categories of FOCUS.

use super::{BillLine, field};

/// A category, a subcategory, and the codes of its products without their `p_`.
type Service = (&'static str, &'static str, &'static [&'static str]);

const OTHER: Service = ("Other", "Other (Other)", &[]);
const SERVICES: &[Service] = &[
    ("Compute", "Virtual Machines", &["cvm", "cdh", "lighthouse"]),
    ("Compute", "Containers", &["tke", "eks", "tcr"]),
    ("Compute", "Serverless Compute", &["scf"]),
    ("Storage", "Block Storage", &["cbs"]),
    ("Storage", "Object Storage", &["cos"]),
    ("Storage", "File Storage", &["cfs"]),
    (
        "Databases",
        "Relational Databases",
        &["cdb", "cynosdb", "dcdb", "mariadb", "postgresql", "sqlserver"],
    ),
    ("Databases", "Caching", &["redis"]),
    ("Databases", "NoSQL Databases", &["mongodb"]),
    ("Networking", "Content Delivery", &["cdn", "edgeone"]),
    ("Networking", "Application Networking", &["clb"]),
    ("Networking", "Network Connectivity", &["ccn", "dc", "gaap", "vpn"]),
    ("Networking", "Network Infrastructure", &["bwp", "eip", "privatedns", "vpc"]),
    ("Networking", "Network Routing", &["nat"]),
    ("Networking", "Network Security", &["cloudfirewall", "waf"]),
    ("Security", "Threat Detection and Response", &["cws", "yunjing"]),
    ("Security", "Secret Management", &["kms", "ssl", "ssm"]),
    ("Media", "Media Streaming", &["css", "live", "rav", "trtc", "vod"]),
    ("Media", "Other (Media)", &["ci", "mps"]),
    ("Analytics", "Data Processing", &["emr"]),
    ("Analytics", "Search", &["es"]),
    ("Integration", "Messaging", &["ckafka", "tdmq"]),
    ("Management and Governance", "Observability", &["cls"]),
    ("Migration", "Data Migration", &["dts"]),
    ("Business Applications", "Productivity and Collaboration", &["ccc", "tencentmeeting_saas"]),
];

/// The category and subcategory.
pub fn classify(line: &BillLine) -> (&'static str, &'static str) {
    let code = field(line, "BusinessCode").map(|code| code.trim_start_matches("p_"));
    let found = code.and_then(|code| SERVICES.iter().find(|(.., codes)| codes.contains(&code)));
    let &(category, subcategory, _) = found.unwrap_or(&OTHER);
    (category, subcategory)
}
