//! What customers buy. The names are the vendor's; the prices and most codes are made up.

pub struct Product {
    pub name: &'static str,
    pub variant: &'static str,
    pub code: &'static str,
    pub component: &'static str,
    pub unit: &'static str,
    pub instance_prefix: &'static str,
    pub instance_role: &'static str,
    pub pricing: Pricing,
}

/// List prices for one unit, in 10⁻⁸ dollars.
#[derive(Clone, Copy)]
pub enum Pricing {
    /// Paid for by the second, or ahead by the month.
    Rented { per_second: i64, per_month: i64 },
    /// Paid for by volume. A multiple of 10⁴, so that four decimals of usage multiply exactly.
    Metered { per_unit: i64 },
}

pub const PRODUCTS: [Product; 9] = [
    Product {
        name: "Cloud Virtual Machine",
        variant: "CVM Standard S5",
        code: "cvm",
        component: "Compute",
        unit: "Core",
        instance_prefix: "ins",
        instance_role: "web",
        pricing: Pricing::Rented { per_second: 917, per_month: 1_580_000_000 },
    },
    Product {
        name: "Cloud Block Storage",
        variant: "Premium Cloud Disk",
        code: "cbs",
        component: "Volume size",
        unit: "GB",
        instance_prefix: "disk",
        instance_role: "data",
        pricing: Pricing::Rented { per_second: 3, per_month: 5_000_000 },
    },
    Product {
        name: "TencentDB for MySQL",
        variant: "MySQL High Availability",
        code: "cdb",
        component: "Memory",
        unit: "GB",
        instance_prefix: "cdb",
        instance_role: "orders",
        pricing: Pricing::Rented { per_second: 731, per_month: 1_290_000_000 },
    },
    Product {
        name: "Cloud Object Storage",
        variant: "COS Standard",
        code: "cos",
        component: "Downstream traffic",
        unit: "GB",
        instance_prefix: "cos",
        instance_role: "assets",
        pricing: Pricing::Metered { per_unit: 7_200_000 },
    },
    Product {
        name: "Content Delivery Network",
        variant: "CDN Global Acceleration",
        code: "cdn",
        component: "Traffic",
        unit: "GB",
        instance_prefix: "cdn",
        instance_role: "static",
        pricing: Pricing::Metered { per_unit: 6_650_000 },
    },
    Product {
        name: "TencentDB for Redis",
        variant: "Redis Memory Edition",
        code: "redis",
        component: "Memory",
        unit: "GB",
        instance_prefix: "crs",
        instance_role: "cache",
        pricing: Pricing::Rented { per_second: 853, per_month: 1_460_000_000 },
    },
    Product {
        name: "Tencent Kubernetes Engine",
        variant: "TKE Serverless Cluster",
        code: "tke",
        component: "Compute",
        unit: "Core",
        instance_prefix: "cls",
        instance_role: "jobs",
        pricing: Pricing::Rented { per_second: 1_043, per_month: 1_820_000_000 },
    },
    Product {
        name: "Cloud Load Balancer",
        variant: "Public Network CLB",
        code: "clb",
        component: "Traffic",
        unit: "GB",
        instance_prefix: "lb",
        instance_role: "gateway",
        pricing: Pricing::Metered { per_unit: 8_100_000 },
    },
    Product {
        name: "Cloud Streaming Services",
        variant: "Standard Live Streaming",
        code: "css",
        component: "Playback traffic",
        unit: "GB",
        instance_prefix: "live",
        instance_role: "stream",
        pricing: Pricing::Metered { per_unit: 7_480_000 },
    },
];

pub struct Region {
    pub name: &'static str,
    pub city: &'static str,
}

pub const REGIONS: [Region; 8] = [
    Region { name: "Southeast Asia (Singapore)", city: "Singapore" },
    Region { name: "Hong Kong/Macao/Taiwan (Hong Kong, China)", city: "Hong Kong" },
    Region { name: "Southeast Asia (Jakarta)", city: "Jakarta" },
    Region { name: "Southeast Asia (Bangkok)", city: "Bangkok" },
    Region { name: "Northeast Asia (Tokyo)", city: "Tokyo" },
    Region { name: "Northeast Asia (Seoul)", city: "Seoul" },
    Region { name: "Europe (Frankfurt)", city: "Frankfurt" },
    Region { name: "US West (Silicon Valley)", city: "Silicon Valley" },
];

pub const PROJECTS: [&str; 5] = ["default", "production", "production", "staging", "analytics"];
