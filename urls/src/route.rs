use std::fmt;

use model::Permission;

use crate::segment;

/// A page's address, who may open it, and where the sidebar shows it.
#[derive(Debug, Clone, Copy)]
pub struct Route {
    /// That of the constant or function which gives its address.
    pub name: &'static str,
    pub pattern: &'static str,
    /// `None` lets anyone in, signed in or not.
    pub permission: Option<Permission>,
    pub section: Option<Section>,
}

/// The entry of the sidebar that a page belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Section {
    Overview,
    Customers,
    Onboarding,
    SubResellers,
    Bills,
    Margin,
    Companies,
    Invoices,
    Close,
    Prices,
    Receivables,
    Vouchers,
    Discounts,
    OwnBills,
    Costs,
    Batches,
    TopUps,
    Projects,
    Directories,
    Quotas,
    Applications,
    Tags,
    TaggedResources,
    Approvals,
    Attention,
    Alerts,
    Pressure,
    Settings,
    Audit,
    Users,
    Connections,
    Status,
}

/// `name(parts) = pattern, permission in section;` declares a route, and a function that gives its
/// address. One without parts gets a constant. `Anyone` in place of a permission needs no signing in.
macro_rules! routes {
    ($($(#[$doc:meta])* $name:ident $(($($parts:tt)+))? = $pattern:literal, $who:ident $(in $section:ident)?;)+) => {
        $($crate::route::routes!(@address $(#[$doc])* $name $(($($parts)+))? $pattern);)+

        pub(crate) const ROUTES: &[$crate::Route] = &[$($crate::Route {
            name: stringify!($name),
            pattern: $pattern,
            permission: $crate::route::routes!(@permission $who),
            section: $crate::route::routes!(@section $($section)?),
        }),+];
    };
    (@address $(#[$doc:meta])* $name:ident $pattern:literal) => {
        $(#[$doc])*
        pub const $name: &str = $pattern;
    };
    (@address $(#[$doc:meta])* $name:ident ($($part:ident: $kind:ty),+) $pattern:literal) => {
        $(#[$doc])*
        pub fn $name($($part: $kind),+) -> String {
            format!($pattern, $($part = $crate::route::Part(&$part)),+)
        }
    };
    (@permission Anyone) => { None };
    (@permission $permission:ident) => { Some(model::Permission::$permission) };
    (@section) => { None };
    (@section $section:ident) => { Some($crate::Section::$section) };
}
pub(crate) use routes;

pub(crate) struct Part<'a>(pub &'a dyn fmt::Display);

impl fmt::Display for Part<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&segment(&self.0.to_string()))
    }
}
