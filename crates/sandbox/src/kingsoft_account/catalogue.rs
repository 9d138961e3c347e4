//! What Kingsoft offers to every account: regions, types of resource, products and their quotas.

/// The vendor's document lists none, so these are the short names of its common products.
pub const RESOURCE_TYPES: &[&str] =
    &["bws", "ebs", "eip", "epc", "kce", "kcs", "kec", "krds", "ks3", "nat", "slb", "vpc"];

#[derive(PartialEq, Eq)]
pub struct Region {
    pub id: &'static str,
    pub chinese: &'static str,
    pub english: &'static str,
}

pub const BEIJING: &Region = &Region { id: "cn-beijing-6", chinese: "北京", english: "Beijing" };
pub const SHANGHAI: &Region =
    &Region { id: "cn-shanghai-2", chinese: "上海", english: "Shanghai" };
const SINGAPORE: &Region =
    &Region { id: "ap-singapore-1", chinese: "新加坡", english: "Singapore" };
pub const REGIONS: &[&Region] = &[BEIJING, SHANGHAI, SINGAPORE];

pub struct Product {
    pub code: &'static str,
    pub chinese: &'static str,
    pub english: &'static str,
    /// Its number, Chinese name and English name.
    pub category: (i64, &'static str, &'static str),
    /// Whether its quotas hold across regions.
    pub is_global: bool,
}

const KEC: &Product = &Product {
    code: "KEC",
    chinese: "云服务器",
    english: "Elastic Compute",
    category: (1, "计算", "Compute"),
    is_global: false,
};
const SLB: &Product = &Product {
    code: "SLB",
    chinese: "负载均衡",
    english: "Load Balancing",
    category: (2, "网络", "Networking"),
    is_global: false,
};
const RM: &Product = &Product {
    code: "RM",
    chinese: "资源管理",
    english: "Resource Management",
    category: (3, "管理", "Management"),
    is_global: true,
};
pub const PRODUCTS: &[&Product] = &[KEC, SLB, RM];

pub struct Quota {
    pub id: &'static str,
    pub product: &'static Product,
    pub description: &'static str,
    /// Its limit is then 1 for yes and 0 for no, and its use is not counted.
    pub is_entitlement: bool,
    pub default_limit: i64,
    /// The most that may be applied for. `None` if it cannot be adjusted.
    pub highest: Option<i64>,
}

const fn counted(
    id: &'static str,
    product: &'static Product,
    description: &'static str,
    default_limit: i64,
    highest: Option<i64>,
) -> Quota {
    Quota { id, product, description, is_entitlement: false, default_limit, highest }
}

pub const INSTANCES: &Quota = &counted("quota_kec_instances", KEC, "Instances", 50, Some(200));
const GPU: &Quota =
    &Quota { is_entitlement: true, ..counted("quota_kec_gpu", KEC, "GPU instances", 0, Some(1)) };
pub const IMAGES: &Quota = &counted("quota_kec_images", KEC, "Custom images", 30, None);
pub const BALANCERS: &Quota = &counted("quota_slb_instances", SLB, "Load balancers", 20, Some(100));
pub const MEMBERS: &Quota = &counted("quota_rm_members", RM, "Member accounts", 10, Some(100));
pub const QUOTAS: &[&Quota] = &[INSTANCES, GPU, IMAGES, BALANCERS, MEMBERS];

impl Region {
    pub fn find(id: &str) -> Option<&'static Self> {
        REGIONS.iter().copied().find(|region| region.id == id)
    }
}

impl Product {
    pub fn find(code: &str) -> Option<&'static Self> {
        PRODUCTS.iter().copied().find(|product| product.code == code)
    }

    pub fn quotas(&self) -> impl Iterator<Item = &'static Quota> {
        QUOTAS.iter().copied().filter(|quota| quota.product.code == self.code)
    }

    /// Where each of its quotas has a limit. `None` is the whole account.
    pub fn places(&self) -> Vec<Option<&'static Region>> {
        if self.is_global { vec![None] } else { REGIONS.iter().copied().map(Some).collect() }
    }
}
