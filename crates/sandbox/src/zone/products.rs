//! The tree of things that a quota can limit: product, sub-product, billing item and sub-item.

pub const LEVELS: usize = 4;

#[derive(PartialEq, Eq)]
pub struct Product {
    pub code: &'static str,
    pub name: &'static str,
    pub unit: &'static str,
    pub children: &'static [Product],
}

const fn node(
    code: &'static str,
    name: &'static str,
    unit: &'static str,
    children: &'static [Product],
) -> Product {
    Product { code, name, unit, children }
}

pub const PRODUCTS: &[Product] = &[
    node("p_cvm", "Cloud Virtual Machine", "", &[node("sp_cvm_s5", "Standard S5", "", S5_ITEMS)]),
    node("p_cbs", "Cloud Block Storage", "", &[node("sp_cbs_ssd", "SSD", "", SSD_ITEMS)]),
    node("p_redis", "TencentDB for Redis", "", &[]),
    node("p_clb", "Cloud Load Balancer", "", &[]),
];
const S5_ITEMS: &[Product] = &[
    node("v_cvm_cpu", "CPU", "cores", &[node("sv_cvm_cpu_s5", "S5 cores", "cores", &[])]),
    node("v_cvm_mem", "Memory", "GB", &[]),
];
const SSD_ITEMS: &[Product] = &[node("v_cbs_space", "Space", "GB", &[])];

impl Product {
    pub fn first_level(code: &str) -> Option<&'static Self> {
        PRODUCTS.iter().find(|product| product.code == code)
    }

    /// Such as `cvm`.
    pub fn service(&self) -> &'static str {
        self.code.trim_start_matches("p_")
    }
}

/// From a first-level product down to one node. Never empty.
#[derive(Clone, PartialEq, Eq)]
pub struct ProductPath(Vec<&'static Product>);

impl ProductPath {
    pub fn of(product: &'static Product) -> Self {
        Self(vec![product])
    }

    pub fn from_codes(codes: &[impl AsRef<str>]) -> Option<Self> {
        Self::follow(codes, |product| product.code)
    }

    pub fn from_names(names: &[impl AsRef<str>]) -> Option<Self> {
        Self::follow(names, |product| product.name)
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::from_codes(&key.split('#').collect::<Vec<_>>()).filter(|path| path.key() == key)
    }

    /// Levels may be left empty at the end, but not skipped.
    fn follow(steps: &[impl AsRef<str>], label: fn(&Product) -> &str) -> Option<Self> {
        let deepest = steps.iter().rposition(|step| !step.as_ref().is_empty())?;
        let (mut path, mut choices) = (Vec::new(), PRODUCTS);
        for step in &steps[..=deepest] {
            let product = choices.iter().find(|choice| label(choice) == step.as_ref())?;
            path.push(product);
            choices = product.children;
        }
        Some(Self(path))
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn product(&self) -> &'static Product {
        self.0[0]
    }

    pub fn end(&self) -> &'static Product {
        self.0[self.0.len() - 1]
    }

    /// Empty below the path's end.
    pub fn codes(&self) -> [&'static str; LEVELS] {
        std::array::from_fn(|level| self.0.get(level).map_or("", |product| product.code))
    }

    pub fn names(&self) -> [&'static str; LEVELS] {
        std::array::from_fn(|level| self.0.get(level).map_or("", |product| product.name))
    }

    /// Such as `p_cvm###`.
    pub fn key(&self) -> String {
        self.codes().join("#")
    }

    pub fn name(&self) -> String {
        self.names()[..self.depth()].join(" - ")
    }
}
